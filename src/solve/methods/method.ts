import type { Step } from '../engine.ts'
import type { Progress } from '../result.ts'
import type { SolverName } from '../settings.ts'

/** A method only says what one iteration is. The scheduler does the rest. */
export interface Method {
  readonly name: SolverName
  /** The step to take next, given what has been measured so far. */
  nextStep(history: readonly Progress[]): Step
}
