import type { Rounding } from './engine.ts'

export const SOLVERS = ['auto', 'dr', 'fpd', 'nesterov'] as const
export const ROUNDINGS = ['first-max', 'nearest', 'best'] as const satisfies readonly Rounding[]

export type SolverChoice = (typeof SOLVERS)[number]
export type SolverName = Exclude<SolverChoice, 'auto'>

export interface SolverSettings {
  readonly solver: SolverChoice
  /** The paper's iteration as printed, with no acceleration. */
  readonly textbook: boolean
  readonly rounding: Rounding
  /** Stop at this relative gap… */
  readonly gap: number
  /** …or at this count. */
  readonly maxIterations: number
}

export const DEFAULT_SETTINGS: SolverSettings = {
  solver: 'auto',
  textbook: false,
  rounding: 'best',
  gap: 1e-3,
  maxIterations: 20_000,
}
