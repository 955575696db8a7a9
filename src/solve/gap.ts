import { EngineError } from '../model/errors.ts'
import type { Energies } from './engine.ts'

/** Iterates are float32, so two energies closer than this share of their magnitude agree to rounding. */
const ROUNDING = 2 ** -21

export function relativeGap({ primal, dual, magnitude }: Energies): number {
  return primal - dual <= ROUNDING * magnitude ? 0 : (primal - dual) / Math.abs(dual)
}

/** Iterates that have overflowed give energies that bound nothing, and those must never be shown. */
export function assertSound({ primal, dual, magnitude }: Energies): void {
  if (!(Number.isFinite(primal - dual) && dual - primal <= 64 * ROUNDING * magnitude)) {
    throw new EngineError('The iteration has diverged. Try another solver, or the textbook iteration.')
  }
}

/** Moves bounds that were summed in float32 apart by their rounding error, so that both stay true. */
export function widened({ primal, dual, magnitude }: Energies): Energies {
  const slack = (ROUNDING / 4) * magnitude
  return { primal: Math.max(primal + slack, dual - slack), dual: dual - slack, magnitude }
}
