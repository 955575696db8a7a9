import type { Problem } from '../../src/model/problem.ts'
import type { Engine } from '../../src/solve/engine.ts'
import type { DrStep } from '../../src/solve/step.ts'
import { beginDr, iterateDr } from '../oracle/dr.ts'
import { withSweepLimit } from '../oracle/projections.ts'
import { withOperatorScaled } from '../oracle/textbook.ts'
import { scaled } from '../oracle/vectors.ts'
import { expectSamePoint, ITERATE_TOLERANCES, workspaceOn } from './harness.ts'
import { randomPoint } from './problems.ts'

const STEP: DrStep = { method: 'dr', primalStep: 0.5, dualStep: 1.5, sweeps: 'cold', overRelaxation: 1.7 }

/**
 * Over-relaxed DR with unequal steps, from a warm start. It is the paper's method for the operator √(τσ) L.
 * The second iterate is the first to show the linear solve.
 */
export async function expectDrSteps(engine: Engine, problem: Problem, iterations: number): Promise<void> {
  const { primalStep, dualStep, overRelaxation } = STEP
  const factor = Math.sqrt(primalStep * dualStep)
  const printed = withOperatorScaled(withSweepLimit(problem), factor)
  const start = randomPoint(problem)
  let state = beginDr(printed, { u: start.u, v: scaled(start.v, 1 / factor) }, primalStep)
  for (let k = 0; k < iterations; k++) state = iterateDr(printed, state, primalStep, overRelaxation)
  const workspace = await workspaceOn(engine, problem, start)
  await workspace.begin(STEP)
  await workspace.advance(STEP, iterations)
  expectSamePoint(
    await workspace.read(),
    { u: state.u, v: scaled(state.v, factor) },
    ITERATE_TOLERANCES[problem.relaxation],
  )
}
