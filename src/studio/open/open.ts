import type { Document } from '../../document/document.ts'
import { looksLikeProject, PROJECT_EXTENSION } from '../../files/project/recognize.ts'
import { openImage } from '../session/files.ts'
import { dismissAlert, showAlert } from '../state/alert-store.ts'
import { useDocumentStore } from '../state/document-store.ts'
import { asProposed } from '../state/proposed-labels.ts'
import { chooseTool, useViewStore } from '../state/view-store.ts'
import { switchTo, useAutosaveStore } from '../storage/autosave.ts'
import { inProjectWorker } from '../storage/project-jobs.ts'
import { restoreWork } from '../storage/restore.ts'
import { rememberPlace, type Place } from '../storage/tab-memory.ts'
import { Work } from '../storage/work.ts'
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

export interface Opened {
  readonly work: Work
  /** Where a reload finds it, until it has a record of its own. */
  readonly place?: Place
}

/** The last request that succeeds wins, in whatever order they finish. A failure leaves the open work alone. */
export async function open(load: () => Promise<Opened>): Promise<void> {
  const request = ++requests
  pending.add(request)
  publishOpening()
  try {
    const { work, place } = await load()
    if (request < newestShown) return work.close()
    newestShown = request
    if (place) rememberPlace(place)
    switchTo(work)
    resetView(work.document, work.caption)
  } catch (error) {
    showAlert(error)
  } finally {
    pending.delete(request)
    publishOpening()
  }
}

export async function loadSample(sample: Sample): Promise<Opened> {
  return { work: new Work(await sample.load(), sample.caption, true), place: `sample:${sample.title}` }
}

export function openSample(sample: Sample): Promise<void> {
  return open(() => loadSample(sample))
}

/** Takes work that is still in memory, or the ID of a record. */
export async function openRecent(recent: Work | string): Promise<void> {
  if (recent === useAutosaveStore.getState().current) return
  dismissAlert()
  await open(async () => {
    if (typeof recent !== 'string') return { work: recent }
    return { work: await restoreWork(recent), place: `work:${recent}` }
  })
}

async function loadFile(file: File): Promise<Document> {
  // The image reader has the words for a file that cannot be read.
  const start = await file
    .slice(0, 4)
    .arrayBuffer()
    .catch(() => new ArrayBuffer(0))
  if (looksLikeProject(new Uint8Array(start))) return inProjectWorker((jobs) => jobs.open(file, file.name))
  try {
    return asProposed(await openImage(file, file.name))
  } catch (error) {
    // A project with a broken start is better described by the project reader.
    if (file.name.endsWith(PROJECT_EXTENSION)) return inProjectWorker((jobs) => jobs.open(file, file.name))
    throw error
  }
}

export function openFiles(files: FileList | null | undefined): void {
  if (!files?.length) return
  const [file] = files
  if (files.length === 1) dismissAlert()
  else showAlert(`The studio takes one image at a time, so it opens only ${file.name}.`)
  void open(async () => ({ work: new Work(await loadFile(file), null, false) }))
}
