import type { Document } from '../../document/document.ts'
import { PROJECT_EXTENSION } from '../../files/project/recognize.ts'
import { manifestOf, partsOf } from '../../files/project/to-stored.ts'
import { download } from '../exports/download.ts'
import { fileNameFor } from '../exports/file-name.ts'
import { showAlert } from '../state/alert-store.ts'
import { useDocumentStore } from '../state/document-store.ts'
import { valuesOfParts } from './part-values.ts'
import { inProjectWorker } from './project-jobs.ts'

const underWay = new Set<Document>()

/** Downloads the open work as a project file. */
export async function saveProject(): Promise<void> {
  const { document } = useDocumentStore.getState()
  if (!document || underWay.has(document)) return
  underWay.add(document)
  try {
    const parts = await valuesOfParts(partsOf(document))
    const file = await inProjectWorker((jobs) => jobs.zip(manifestOf(document), parts))
    download(file, fileNameFor(document.name, PROJECT_EXTENSION))
  } catch (error) {
    showAlert(error)
  } finally {
    underWay.delete(document)
  }
}
