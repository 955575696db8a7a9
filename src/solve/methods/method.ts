import type { APrioriBound, Progress } from '../result.ts'
import type { SolverName } from '../settings.ts'
import type { Step } from '../step.ts'

export interface Plan {
  readonly step: Step
  /** Whether the engine must first derive the method's state from the current u and v. */
  readonly begins: boolean
  /** The batch must end after this many iterations. */
  readonly longest?: number
}

/** A method only says what one iteration is. The scheduler does the rest. */
export interface Method {
  readonly name: SolverName
  /** Asked before each batch, with what has been measured so far. The first batch only measures the start. */
  plan(history: readonly Progress[], iterations: number): Plan
  aPriori?(): APrioriBound | null
}
