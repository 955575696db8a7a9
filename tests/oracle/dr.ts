import type { Problem } from '../../src/model/problem.ts'
import { costsOf, type Point } from './energies.ts'
import { applyL, applyLTransposed } from './operators.ts'
import { projectDual, projectPrimal } from './projections.ts'
import { addScaled, dot, scaled, towards, type Vector } from './vectors.ts'

/** `v` is the paper's w″. */
export interface DrState extends Point {
  readonly uBar: Vector
  readonly wBar: Vector
}

/** (I + LᵀL)⁻¹ b, by conjugate gradients. */
export function solveNormalEquations(problem: Problem, b: Vector): Vector {
  let x: Vector = new Float64Array(b.length)
  let [residual, direction] = [b, b]
  const enough = 1e-24 * dot(b, b)
  for (let squares = dot(b, b); squares > enough;) {
    const image = addScaled(direction, 1, applyLTransposed(problem, applyL(problem, direction)))
    const length = squares / dot(direction, image)
    x = addScaled(x, length, direction)
    residual = addScaled(residual, -length, image)
    direction = addScaled(residual, dot(residual, residual) / squares, direction)
    squares = dot(residual, residual)
  }
  return x
}

/** The state that would be a fixed point if (u, v) were optimal. For v = 0 it is the paper's w̄ = L ū. */
export function beginDr(problem: Problem, { u, v }: Point, tau: number): DrState {
  const uBar = addScaled(u, -tau, applyLTransposed(problem, v))
  return { u, v, uBar, wBar: addScaled(applyL(problem, u), tau, v) }
}

/** One pass of the paper's Algorithm 4. Over-relaxation goes on past the state that it gives. */
export function iterateDr(problem: Problem, state: DrState, tau: number, overRelaxation = 1): DrState {
  const { uBar, wBar } = state
  const u = projectPrimal(problem, addScaled(uBar, -tau, costsOf(problem)))
  const v = projectDual(problem, scaled(wBar, 1 / tau))
  const pulled = applyLTransposed(problem, addScaled(wBar, -2 * tau, v))
  const uPrime = solveNormalEquations(problem, addScaled(towards(uBar, u, 2), 1, pulled))
  const wPrime = applyL(problem, uPrime)
  return {
    u,
    v,
    uBar: towards(uBar, addScaled(uBar, 1, addScaled(uPrime, -1, u)), overRelaxation),
    wBar: towards(wBar, addScaled(wPrime, tau, v), overRelaxation),
  }
}
