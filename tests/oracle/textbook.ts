import type { Problem } from '../../src/model/problem.ts'
import type { SolverName } from '../../src/solve/settings.ts'
import { beginDr, iterateDr } from './dr.ts'
import { energiesOf, oneHot, type Point } from './energies.ts'
import { advanceFpd, beginFpd } from './fpd.ts'
import { nesterovIterates } from './nesterov.ts'
import { applyL, operatorBound } from './operators.ts'
import { withSweepLimit } from './projections.ts'
import { cheapestLabels } from './rounding.ts'
import { scaled } from './vectors.ts'

/** The same energy with the operator `factor` · L, and so with the dual variable v / `factor`. */
export function withOperatorScaled(problem: Problem, factor: number): Problem {
  const embedding = { ...problem.embedding, matrix: problem.embedding.matrix.map((a) => a * factor) }
  return { ...problem, embedding, lambda: problem.lambda / factor }
}

function coldStart(problem: Problem): Point {
  const u = oneHot(problem, cheapestLabels(problem))
  return { u, v: scaled(applyL(problem, u), 0) }
}

function fpdIterates(problem: Problem, start: Point, iterations: number): Point[] {
  const size = 1 / operatorBound(problem)
  const step = { primalStep: size, dualStep: size, overRelaxation: 1, dualFirst: true }
  let state = beginFpd(start)
  return Array.from({ length: iterations }, () => (state = advanceFpd(problem, state, step, 1)))
}

function drIterates(problem: Problem, start: Point, iterations: number): Point[] {
  let state = beginDr(problem, start, 1)
  return Array.from({ length: iterations }, () => (state = iterateDr(problem, state, 1)))
}

const ITERATES = {
  fpd: fpdIterates,
  dr: drIterates,
  nesterov: (problem, { u }, iterations) => nesterovIterates(problem, u, iterations),
}

/** A solver with the paper's parameters. The paper has no λ: it is part of A, or for the envelope of d. */
export function textbookIterates(problem: Problem, solver: SolverName, iterations: number): Point[] {
  const factor = problem.relaxation === 'euclidean' ? problem.lambda : 1
  const printed = withOperatorScaled(withSweepLimit(problem), factor)
  return ITERATES[solver](printed, coldStart(printed), iterations).map(({ u, v }) => ({
    u,
    v: scaled(v, factor),
  }))
}

/** The relaxed optimum lies within this of what `optimumOf` says. */
export const OPTIMUM_ACCURACY = 2e-6
const optima = new WeakMap<Problem, number>()

export function optimumOf(problem: Problem): number {
  let point = coldStart(problem)
  for (let round = 0; !optima.has(problem); round++) {
    if (round === 100) throw new Error('The oracle does not converge.')
    point = fpdIterates(problem, point, 200).at(-1)!
    const { primal, dual } = energiesOf(problem, point)
    if (Math.abs(primal - dual) <= OPTIMUM_ACCURACY) optima.set(problem, dual)
  }
  return optima.get(problem)!
}
