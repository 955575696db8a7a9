import type { Document } from '../../document/document.ts'
import { openImage } from '../session/files.ts'
import { dismissAlert, showAlert } from '../state/alert-store.ts'
import { replaceDocument, useDocumentStore } from '../state/document-store.ts'
import { asProposed } from '../state/proposed-labels.ts'
import { chooseTool, useViewStore } from '../state/view-store.ts'
import { defaultBrushSize } from '../tools/brush-size.ts'
import { strokeBrush } from '../tools/strokes.ts'
import { pan } from '../tools/tools.ts'
import type { Sample } from './samples.ts'

let requests = 0
let newestShown = 0
const pending = new Set<number>()

function publishOpening(): void {
  useDocumentStore.setState({ opening: [...pending].some((request) => request > newestShown) })
}

function resetView({ image, source }: Document, caption: string | null): void {
  const brushSizes = { mask: defaultBrushSize(image, 'mask'), strokes: defaultBrushSize(image, 'strokes') }
  useViewStore.setState({ caption, selectedId: null, brushSizes })
  // Taking the brush is what starts learning from strokes, so it must be taken again.
  if (useViewStore.getState().tool === strokeBrush.id && source !== 'strokes') chooseTool(pan.id)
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
    resetView(document, caption)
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
  void open(async () => asProposed(await openImage(file, file.name)), null)
}
