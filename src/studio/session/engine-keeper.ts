import { messageOf } from '../../model/errors.ts'
import type { Engine } from '../../solve/engine.ts'
import { Scheduler } from '../../solve/scheduler.ts'
import type { Report } from './protocol.ts'
import type { StartedEngine } from './start-engine.ts'

/** Without `onCpu` it starts the engine that the user asked for. */
export type EngineStarter = (onCpu: boolean) => Promise<StartedEngine>

/** A GPU gets one new device. When that fails too, the CPU takes over. */
const MOST_GPU_FAILURES = 2
const STAND_IN_NOTICE = 'The GPU failed on this image, so the solver runs on the CPU.'

/** What follows the colon is the driver's own wording. */
function headlineOf(error: unknown): string {
  return messageOf(error).replace(/(:.*|\.)$/s, '')
}

/** Holds the engine in use, and decides what takes its place when it fails. */
export class EngineKeeper {
  readonly #start: EngineStarter
  readonly #send: (report: Report) => void
  readonly #onLoss: (error: Error) => void
  #running: { readonly engine: Engine; readonly scheduler: Scheduler } | null = null
  #gpuFailures = 0
  /** The failure that the user has yet to be told of. */
  #cause: string | null = null

  constructor(start: EngineStarter, send: (report: Report) => void, onLoss: (error: Error) => void) {
    this.#start = start
    this.#send = send
    this.#onLoss = onLoss
  }

  get scheduler(): Scheduler | null {
    return this.#running?.scheduler ?? null
  }

  async start(): Promise<void> {
    const { engine, notice } = await this.#start(this.#isOnStandIn)
    const { backend, description } = engine
    const running = { engine, scheduler: new Scheduler(engine) }
    this.#running = running
    void engine.lost?.then((error) => this.#running === running && this.#onLoss(error))
    this.#send({
      kind: 'engine',
      engine: { backend, description, notice: this.#isOnStandIn ? STAND_IN_NOTICE : notice },
    })
    if (this.#cause) {
      const successor = backend === 'gpu' ? 'a new device' : 'the CPU'
      const message = `${this.#cause}, so the solver started again on ${successor}. Your work is kept.`
      this.#send({ kind: 'recovered', message })
    }
    this.#cause = null
  }

  /** Drops the engine, which may be beyond use. Returns whether another is worth a try on the same document. */
  giveUp(error: unknown): boolean {
    const wasGpu = this.#running ? this.#running.engine.backend === 'gpu' : this.#isReplacingDevice
    this.#drop()
    if (!wasGpu) return false
    this.#gpuFailures++
    this.#cause ??= headlineOf(error)
    return true
  }

  /** A device that has served well is not held to an earlier loss. */
  forgiveFailures(): void {
    if (!this.#isOnStandIn) this.#gpuFailures = 0
  }

  /** What was too much for the GPU says nothing about the next image. */
  returnToChosen(): void {
    if (this.#isOnStandIn) this.#drop()
    this.#gpuFailures = 0
  }

  get #isOnStandIn(): boolean {
    return this.#gpuFailures >= MOST_GPU_FAILURES
  }

  get #isReplacingDevice(): boolean {
    return this.#cause !== null && !this.#isOnStandIn
  }

  #drop(): void {
    const dropped = this.#running
    this.#running = null
    dropped?.scheduler.dispose()
    dropped?.engine.dispose()
  }
}
