import type { Document } from '../../document/document.ts'
import { openImage } from '../session/files.ts'
import { dismissAlert, showAlert } from '../state/alert-store.ts'
import { replaceDocument, useDocumentStore } from '../state/document-store.ts'
import { useViewStore } from '../state/view-store.ts'
import { defaultBrushSize } from '../tools/brush-size.ts'
import type { Sample } from './samples.ts'

let requests = 0
let newestShown = 0
const pending = new Set<number>()

function publishOpening(): void {
  useDocumentStore.setState({ opening: [...pending].some((request) => request > newestShown) })
}

/** The last request that succeeds wins, in whatever order they finish. A failure leaves the open work alone. */
async function open(load: () => Promise<Document>, caption: string | null): Promise<void> {
  const request = ++requests
  pending.add(request)
  publishOpening()
  try {
    const document = await load()
    if (request < newestShown) return
    newestShown = request
    replaceDocument(document)
    useViewStore.setState({ caption, selectedId: null, brushSize: defaultBrushSize(document.image) })
  } catch (error) {
    showAlert(error)
  } finally {
    pending.delete(request)
    publishOpening()
  }
}

export function openSample(sample: Sample): Promise<void> {
  return open(() => sample.load(), sample.caption)
}

export function openFiles(files: FileList | null | undefined): void {
  if (!files?.length) return
  const [file] = files
  if (files.length === 1) dismissAlert()
  else showAlert(`The studio takes one image at a time, so it opens only ${file.name}.`)
  void open(() => openImage(file, file.name), null)
}
