import type { Document } from '../../document/document.ts'
import type { Image } from '../../document/image.ts'
import type { BackendChoice } from '../../engines/choose.ts'
import { closePictures, type Command, type Report, type SessionEvents } from './protocol.ts'
import { describeCrash } from './worker-crash.ts'

export type { EngineInfo, Pictures, SessionEvents, SolverState } from './protocol.ts'

/** The page's handle on the worker that solves. Revisions must grow from one `submit` to the next. */
export class Session {
  readonly #backend: BackendChoice
  readonly #events: SessionEvents
  readonly #probes = new Map<number, (shares: Float32Array | null) => void>()
  #worker: Worker | null
  #newest: { revision: number; document: Document } | null = null
  /** The image that the worker holds, and the first revision that had it. */
  #sent: { image: Image; revision: number } | null = null
  #tickets = 0

  constructor(backend: BackendChoice, events: SessionEvents) {
    this.#backend = backend
    this.#events = events
    this.#worker = this.#spawn()
  }

  submit(revision: number, document: Document): void {
    const { image, ...edits } = document
    const isNewImage = image !== this.#sent?.image
    this.#worker ??= this.#spawn()
    this.#newest = { revision, document }
    if (isNewImage) this.#sent = { image, revision }
    this.#send({ kind: 'submit', revision, edits, image: isNewImage ? image : null })
  }

  pause(): void {
    this.#send({ kind: 'pause' })
  }

  resume(): void {
    this.#send({ kind: 'resume' })
  }

  step(): void {
    this.#send({ kind: 'step' })
  }

  /** Solves the newest document again from a cold start. */
  restart(): void {
    if (this.#worker) this.#send({ kind: 'restart' })
    else if (this.#newest) this.submit(this.#newest.revision, this.#newest.document)
  }

  /** The labels' shares at one pixel, or null when there are none to read. */
  probe(pixel: number): Promise<Float32Array | null> {
    if (!this.#worker) return Promise.resolve(null)
    return new Promise((resolve) => {
      const ticket = this.#tickets++
      this.#probes.set(ticket, resolve)
      this.#send({ kind: 'probe', ticket, pixel })
    })
  }

  dispose(): void {
    this.#stop()
    this.#newest = null
  }

  #spawn(): Worker {
    const worker = new Worker(new URL('./solver.worker.ts', import.meta.url), { type: 'module' })
    worker.addEventListener('message', ({ data }: MessageEvent<Report>) => this.#receive(data))
    worker.addEventListener('error', (event) => {
      this.#stop()
      if (this.#newest)
        this.#events.onState(this.#newest.revision, 'failed', describeCrash('The solver', event))
    })
    worker.postMessage({ kind: 'start', backend: this.#backend } satisfies Command, [])
    return worker
  }

  #stop(): void {
    this.#worker?.terminate()
    this.#worker = null
    this.#sent = null
    for (const resolve of this.#probes.values()) resolve(null)
    this.#probes.clear()
  }

  #send(command: Command): void {
    this.#worker?.postMessage(command, [])
  }

  #receive(report: Report): void {
    // What was on its way when the image changed must never appear over the new one.
    if ('revision' in report && report.revision < (this.#sent?.revision ?? Infinity)) {
      if (report.kind === 'pictures') closePictures(report.pictures)
      return
    }
    switch (report.kind) {
      case 'engine':
        return this.#events.onEngine(report.engine)
      case 'state':
        return this.#events.onState(report.revision, report.state, report.error)
      case 'progress':
        return this.#events.onProgress(report.revision, report.points)
      case 'pictures':
        return this.#events.onPictures(report.revision, report.pictures)
      case 'result':
        return this.#events.onResult(report.revision, report.solution)
      case 'probe':
        this.#probes.get(report.ticket)?.(report.shares)
        this.#probes.delete(report.ticket)
    }
  }
}
