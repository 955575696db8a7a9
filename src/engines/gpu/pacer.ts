import { pixelCount } from '../../model/grid.ts'
import type { Problem } from '../../model/problem.ts'

/** Far below any driver's watchdog, and short enough for the screen to share the GPU. */
const SUBMISSION_MS = 25
const MOST_ITERATIONS = 256
/** Values a millisecond on a software adapter: the guess until something is measured. */
const SLOW_RATE = 20_000

/** Sizes submissions by the time that earlier iterations took. */
export class Pacer {
  private iterationMs: number
  private lastFinish = -Infinity

  constructor({ shape, labels, embedding }: Problem) {
    const products = embedding.scalar === null ? embedding.dimensions / 4 : 0
    this.iterationMs = (pixelCount(shape) * labels * (1 + products)) / SLOW_RATE
  }

  get iterationsPerSubmission(): number {
    return Math.max(1, Math.min(MOST_ITERATIONS, Math.floor(SUBMISSION_MS / this.iterationMs)))
  }

  /** Times are in milliseconds. A batch cannot have started before the one ahead of it finished. */
  record(iterations: number, submitted: number, finished: number): void {
    const elapsed = finished - Math.max(submitted, this.lastFinish)
    this.lastFinish = finished
    // Two batches may be reported together, which makes the second look free: believe a speed-up by steps.
    if (iterations > 0) this.iterationMs = Math.max(elapsed / iterations, this.iterationMs / 2)
  }
}
