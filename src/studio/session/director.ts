import { whatIsMissing } from '../../costs/missing.ts'
import { prepareForStrokes } from '../../costs/strokes/learn.ts'
import type { Document } from '../../document/document.ts'
import { InputError, messageOf } from '../../model/errors.ts'
import type { Engine } from '../../solve/engine.ts'
import { Scheduler } from '../../solve/scheduler.ts'
import type { Detail, DetailRequest, Report } from './protocol.ts'
import { Run, type Submission } from './run.ts'
import { sameSolution } from './same-solution.ts'
import type { StartedEngine } from './start-engine.ts'

interface Machinery {
  readonly engine: Engine
  readonly scheduler: Scheduler
}

/** Shares are kept by a label's place in the list, so they are no start for another order. */
function isWarmStartFor(before: Document | null, { image, labels }: Document): boolean {
  if (before?.image !== image) return false
  return labels.every(({ id }, place) => before.labels[place]?.id === id)
}

/** Keeps an engine going, and one run on it for the newest document. */
export class Director {
  readonly #startEngine: () => Promise<StartedEngine>
  readonly #send: (report: Report) => void
  #machinery: Machinery | null = null
  #run: Run | null = null
  #newest: Submission | null = null
  /** The document that the scheduler's iterates belong to. */
  #warmFor: Document | null = null
  #isCatchingUp = false
  #isPaused = false

  constructor(startEngine: () => Promise<StartedEngine>, send: (report: Report) => void) {
    this.#startEngine = startEngine
    this.#send = send
  }

  submit(revision: number, document: Document): void {
    // A pause is for looking at one image. The next one gives a result with no further click.
    if (document.image !== this.#newest?.document.image) this.#isPaused = false
    this.#newest = { revision, document }
    void this.#catchUp()
  }

  pause(): void {
    if (!this.#isCatchingUp && (!this.#run || this.#run.isSolved)) return
    this.#isPaused = true
    this.#applyPause()
  }

  resume(): void {
    this.#isPaused = false
    this.#applyPause()
  }

  step(): void {
    if (this.#isPaused) this.#machinery?.scheduler.step()
  }

  /** `paused` holds the new run before its first iteration. */
  restart(paused: boolean = false): void {
    this.#endRun()
    this.#send({ kind: 'restarted' })
    this.#isPaused = paused
    this.#warmFor = null
    void this.#catchUp()
  }

  async probe(pixel: number): Promise<Float32Array | null> {
    if (!this.#machinery || !this.#run?.hasIterates || this.#isCatchingUp) return null
    const { width, height } = this.#run.document.image
    if (!Number.isInteger(pixel) || pixel < 0 || pixel >= width * height) return null
    return this.#machinery.scheduler.probe(pixel).catch(() => null)
  }

  async detail(request: DetailRequest): Promise<Detail | null> {
    if (!this.#run?.hasIterates || this.#isCatchingUp) return null
    return this.#run.detail(request).catch(() => null)
  }

  async unsure(): Promise<ImageBitmap | null> {
    if (!this.#run || this.#isCatchingUp) return null
    return this.#run.unsure().catch(() => null)
  }

  /** The relaxed solution, or null unless that of this revision is at rest. */
  async relaxed(revision: number): Promise<Float32Array | null> {
    if (!this.#run || this.#isCatchingUp || revision !== this.#newest?.revision) return null
    return this.#run.relaxed().catch(() => null)
  }

  async #catchUp(): Promise<void> {
    if (this.#isCatchingUp || !this.#newest) return
    this.#isCatchingUp = true
    try {
      // Edits that queued up behind this one arrive first, and only the last is worked on.
      await new Promise((resolve) => setTimeout(resolve))
      if (!this.#machinery) {
        this.#send({ kind: 'state', revision: this.#newest.revision, state: 'starting', error: null })
        this.#machinery = await this.#assemble()
      }
      this.#answer(this.#machinery, this.#newest)
    } catch (error) {
      this.#fail(this.#newest.revision, error)
    } finally {
      this.#isCatchingUp = false
    }
  }

  async #assemble(): Promise<Machinery> {
    const { engine, notice } = await this.#startEngine()
    this.#send({
      kind: 'engine',
      engine: { backend: engine.backend, description: engine.description, notice },
    })
    return { engine, scheduler: new Scheduler(engine) }
  }

  #answer({ scheduler }: Machinery, submission: Submission): void {
    const { document } = submission
    if (this.#run && sameSolution(this.#run.document, document)) return this.#run.adopt(submission)
    this.#endRun()
    if (whatIsMissing(document)) return this.#wait(submission)
    const isWarm = isWarmStartFor(this.#warmFor, document)
    if (!isWarm) scheduler.reset()
    this.#warmFor = document
    this.#applyPause()
    const onFailure = (revision: number, error: unknown): void => this.#fail(revision, error)
    this.#run = new Run({ scheduler, isWarm, send: (report) => this.#relay(report), onFailure }, submission)
    this.#run.start()
  }

  /** The image is analysed while the user paints, so that the first result need not wait for that. */
  #wait({ revision, document }: Submission): void {
    this.#warmFor = null
    this.#send({ kind: 'state', revision, state: 'waiting', error: null })
    if (document.source === 'strokes') prepareForStrokes(document.image, document.reach)
  }

  #relay(report: Report): void {
    if (report.kind === 'state' && report.state === 'solved') this.#isPaused = false
    this.#send(report)
  }

  #applyPause(): void {
    const scheduler = this.#machinery?.scheduler
    if (!scheduler || scheduler.paused === this.#isPaused) return
    if (this.#isPaused) scheduler.pause()
    else scheduler.resume()
    this.#run?.announce()
  }

  #endRun(): void {
    this.#run?.cancel()
    this.#run = null
  }

  #fail(revision: number, error: unknown): void {
    this.#endRun()
    this.#send({ kind: 'state', revision, state: 'failed', error: messageOf(error) })
    if (error instanceof InputError) return
    // The engine may be beyond use, as after a lost device, so the next document gets a new one.
    const broken = this.#machinery
    this.#machinery = null
    this.#warmFor = null
    broken?.scheduler.dispose()
    broken?.engine.dispose()
  }
}
