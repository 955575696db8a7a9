import { pixelCount } from '../../src/model/grid.ts'
import { FORBIDDEN_COST, type Problem } from '../../src/model/problem.ts'
import type { Energies } from '../../src/solve/engine.ts'
import { envelopeNorm } from './dykstra.ts'
import { applyL, applyLTransposed } from './operators.ts'
import { dualPixels, radiusAt } from './projections.ts'
import { addScaled, chunks, dot, norm, sum, type Vector } from './vectors.ts'

export interface Point {
  readonly u: Vector
  readonly v: Vector
}

/** Finite, so that a forbidden label with no share costs nothing. */
export function costsOf(problem: Problem): number[] {
  return Array.from(problem.costs, (cost) => Math.min(cost, FORBIDDEN_COST))
}

/** s + Lᵀ v. */
export function reducedCosts(problem: Problem, v: Vector): number[] {
  return addScaled(costsOf(problem), 1, applyLTransposed(problem, v))
}

/** Brute force meets the same few jumps again and again. */
const knownJumps = new WeakMap<Problem, Map<string, number>>()

/** Ψ. */
function jumpCost(problem: Problem, jump: number[]): number {
  if (problem.relaxation === 'euclidean') return norm(jump)
  const known = knownJumps.get(problem) ?? new Map<string, number>()
  const cost = known.get(jump.join()) ?? envelopeNorm(jump, problem.metric)
  knownJumps.set(problem, known.set(jump.join(), cost))
  return cost
}

function primalTerms(problem: Problem, u: Vector): number[] {
  const costs = chunks(costsOf(problem), problem.labels)
  const data = chunks(u, problem.labels).map((shares, pixel) => dot(shares, costs[pixel]))
  const jumps = dualPixels(problem, applyL(problem, u))
  return [...data, ...jumps.map((jump, pixel) => radiusAt(problem, pixel) * jumpCost(problem, jump))]
}

export function energiesOf(problem: Problem, { u, v }: Point): Energies {
  const primal = primalTerms(problem, u)
  const dual = chunks(reducedCosts(problem, v), problem.labels).map((costs) => Math.min(...costs))
  return { primal: sum(primal), dual: sum(dual), magnitude: sum([...primal, ...dual].map(Math.abs)) }
}

export function oneHot({ labels }: Problem, labelling: Vector): number[] {
  return Array.from(labelling).flatMap((chosen) =>
    Array.from({ length: labels }, (_, label) => (label === chosen ? 1 : 0)),
  )
}

export function labelEnergy(problem: Problem, labelling: Vector): number {
  return sum(primalTerms(problem, oneHot(problem, labelling)))
}

/** Tries all L^pixels labellings. */
export function lowestLabelEnergy(problem: Problem): number {
  const { labels } = problem
  const pixels = pixelCount(problem.shape)
  let lowest = Infinity
  for (let code = 0; code < labels ** pixels; code++) {
    const labelling = Array.from(
      { length: pixels },
      (_, pixel) => Math.floor(code / labels ** pixel) % labels,
    )
    lowest = Math.min(lowest, labelEnergy(problem, labelling))
  }
  return lowest
}
