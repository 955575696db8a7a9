import type { Relaxation } from '../model/problem.ts'
import type { Backend } from './engine.ts'
import type { SolverName } from './settings.ts'

export interface Progress {
  readonly iterations: number
  /** Time spent solving; pauses do not count. */
  readonly seconds: number
  readonly primal: number
  readonly dual: number
  readonly relativeGap: number
  /** Only from Nesterov's method. */
  readonly aPriori?: APrioriBound
}

/** The paper's promise, made before the first iteration: at this count, primal − dual is at most `bound`. */
export interface APrioriBound {
  readonly bound: number
  readonly iterations: number
}

/** The fields of `--json`. */
export interface Figures extends Progress {
  readonly backend: Backend
  readonly solver: SolverName
  readonly relaxation: Relaxation
  readonly converged: boolean
  readonly labelEnergy: number
  readonly labelGap: number
  readonly embeddingError: number
}

export interface Solution {
  readonly figures: Figures
  /** Indices 0…L−1, one for each pixel. */
  readonly labels: Uint8Array
}
