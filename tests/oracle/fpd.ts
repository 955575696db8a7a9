import type { Problem } from '../../src/model/problem.ts'
import type { FpdStep } from '../../src/solve/step.ts'
import { reducedCosts, type Point } from './energies.ts'
import { applyL } from './operators.ts'
import { projectDual, projectPrimal } from './projections.ts'
import { addScaled, towards, type Vector } from './vectors.ts'

type FpdParameters = Omit<FpdStep, 'method' | 'sweeps'>

export interface FpdState extends Point {
  /** ū. */
  readonly extrapolated: Vector
}

export function beginFpd({ u, v }: Point): FpdState {
  return { u, v, extrapolated: u }
}

export function advanceFpd(
  problem: Problem,
  start: FpdState,
  step: FpdParameters,
  iterations: number,
): FpdState {
  let { u, v, extrapolated } = start
  for (let left = iterations; left > 0; left--) {
    const relaxation = left === 1 ? 1 : step.overRelaxation
    const primalHalf = () => {
      const next = projectPrimal(problem, addScaled(u, -step.primalStep, reducedCosts(problem, v)))
      extrapolated = towards(u, next, 2)
      u = towards(u, next, relaxation)
    }
    const dualHalf = () => {
      const next = projectDual(problem, addScaled(v, step.dualStep, applyL(problem, extrapolated)))
      v = towards(v, next, relaxation)
    }
    for (const half of step.dualFirst ? [dualHalf, primalHalf] : [primalHalf, dualHalf]) half()
  }
  return { u, v, extrapolated }
}
