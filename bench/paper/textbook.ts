import type { Problem } from '../../src/model/problem.ts'
import type { SolverName, SolverSettings } from '../../src/solve/settings.ts'
import { measure, type Measured } from '../measure.ts'
import type { Point, Series } from '../plot.ts'

/** The paper's stopping rule, and its rounding. */
export const TEXTBOOK = {
  textbook: true,
  rounding: 'nearest',
  gap: 1e-4,
  maxIterations: 2000,
} as const satisfies Partial<SolverSettings>

export const STYLES: Readonly<Record<SolverName, Omit<Series, 'points'>>> = {
  fpd: { name: 'FPD', color: '#d55e00' },
  dr: { name: 'DR', color: '#0072b2' },
  nesterov: { name: 'Nesterov', color: '#009e73' },
}

export function textbook(
  problem: Problem,
  solver: SolverName,
  settings: Partial<SolverSettings> = {},
): Promise<Measured> {
  return measure(problem, { ...TEXTBOOK, solver, ...settings })
}

/** The count, or how far a run was from its goal when it was stopped. */
export function outcome({ figures: { converged, iterations, relativeGap } }: Measured): string {
  return converged ? String(iterations) : `${relativeGap.toExponential(1)} at ${iterations}`
}

export function secondsPerIteration({ cpuSeconds, figures }: Measured): number {
  return cpuSeconds / figures.iterations
}

export function gapSeries({ figures, history }: Measured): Series {
  return { ...STYLES[figures.solver], points: history.map((at): Point => [at.iterations, at.relativeGap]) }
}
