import divergence from '../../../shaders/divergence.wgsl?raw'
import envelopeNearness from '../../../shaders/envelope/nearness.wgsl?raw'
import firstMax from '../../../shaders/first-max.wgsl?raw'
import gradient from '../../../shaders/gradient.wgsl?raw'
import matrixNearness from '../../../shaders/nearness-matrix.wgsl?raw'
import scalarNearness from '../../../shaders/nearness-scalar.wgsl?raw'
import rounding from '../../../shaders/rounding.wgsl?raw'
import slopes from '../../../shaders/slopes.wgsl?raw'
import type { Part } from './kernel.ts'
import type { State } from './state.ts'

/** Defines `gradient_<field>`. */
export function gradientOf(field: string): Part {
  return gradient.replaceAll('FIELD', field)
}

/** Defines `divergence`. */
export function divergenceOf(field: string): Part {
  return divergence.replaceAll('FIELD', field)
}

/** Defines `embed`, and `find_slopes` of the dual variable that `load_<dual>` gives. Binds the costs and v. */
export function slopeParts(state: State, dual = 'v'): Part[] {
  return [state.costs.readable, state.v.readable, ...state.embedding, divergenceOf(dual), slopes]
}

/** Defines `find_nearness`. */
function nearnessParts({ envelope, embedding, problem }: State): Part[] {
  if (envelope) return [...envelope.tables, envelopeNearness]
  return problem.embedding.scalar === null ? [...embedding, matrixNearness] : [scalarNearness]
}

/** Defines `largest_share` and `nearest_label`, and binds u and the costs. */
export function roundingParts(state: State): Part[] {
  return [state.u.readable, state.costs.readable, ...nearnessParts(state), firstMax, rounding]
}
