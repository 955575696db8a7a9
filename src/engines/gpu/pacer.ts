import { MOST_COLD_SWEEPS } from '../../model/envelope.ts'
import { pixelCount } from '../../model/grid.ts'
import type { Problem } from '../../model/problem.ts'
import type { Step } from '../../solve/step.ts'

/** Far below any driver's watchdog, and short enough for the screen to share the GPU. */
const SUBMISSION_MS = 25
const MOST_ITERATIONS = 256
/** Values a millisecond on a software adapter: the guess until something is measured. */
const SLOW_RATE = 20_000

/** Roughly how many values one iteration works on. */
function workOf({ shape, labels, embedding, relaxation }: Problem, { method, sweeps }: Step): number {
  const products = embedding.scalar === null ? embedding.dimensions / 4 : 0
  const pairs = relaxation === 'envelope' ? ((sweeps === 'cold' ? MOST_COLD_SWEEPS : sweeps) * labels) / 4 : 0
  const pixels = pixelCount(shape)
  // The linear solve has about log₂ n stages, and more of them where lines are padded.
  const solve = method === 'dr' ? (Math.log2(pixels) * embedding.dimensions) / labels : 0
  return pixels * labels * (1 + products + pairs + solve)
}

/** Sizes submissions by the time that earlier iterations took. */
export class Pacer {
  private readonly problem: Problem
  private valueMs = 1 / SLOW_RATE
  private lastFinish = -Infinity

  constructor(problem: Problem) {
    this.problem = problem
  }

  iterationsPerSubmission(step: Step): number {
    const iterationMs = this.valueMs * workOf(this.problem, step)
    return Math.max(1, Math.min(MOST_ITERATIONS, Math.floor(SUBMISSION_MS / iterationMs)))
  }

  /** Times are in milliseconds. A batch cannot have started before the one ahead of it finished. */
  record(step: Step, iterations: number, submitted: number, finished: number): void {
    const elapsed = finished - Math.max(submitted, this.lastFinish)
    this.lastFinish = finished
    // Two batches may be reported together, which makes the second look free: believe a speed-up by steps.
    const work = iterations * workOf(this.problem, step)
    if (work > 0) this.valueMs = Math.max(elapsed / work, this.valueMs / 2)
  }
}
