// Engines fuse their operators, so each is isolated in one iteration: a step size of 0 holds a variable still,
// and a huge λ takes the ball away.
import { describe, it } from 'vitest'
import type { Problem } from '../../src/model/problem.ts'
import type { Engine } from '../../src/solve/engine.ts'
import { energiesOf, reducedCosts } from '../oracle/energies.ts'
import { applyL, applyLTransposed } from '../oracle/operators.ts'
import { projectDual, projectPrimal } from '../oracle/projections.ts'
import { addScaled, chunks, dot, norm, sum } from '../oracle/vectors.ts'
import {
  expectClose,
  expectFeasible,
  expectInBall,
  expectOnSimplex,
  expectSameEnergies,
  expectSamePoint,
  stepOnce,
  workspaceOn,
  type EngineUnderTest,
} from './harness.ts'
import { dualLength, fpdStep, insideGrid, PROBLEMS, randomPoint, randomValues } from './problems.ts'

function unconstrained(problem: Problem): Problem {
  return { ...problem, costs: new Float32Array(problem.costs.length), weights: null, lambda: 1e6 }
}

function largest(values: number[]): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 1)
}

/** Takes each pixel's mean away, as the projection does inside the simplex. */
function centered({ labels }: Problem, field: ArrayLike<number>): number[] {
  return chunks(field, labels).flatMap((values) => {
    const mean = sum(values) / labels
    return values.map((value) => value - mean)
  })
}

async function measureL(engine: Engine, problem: Problem, u: Float32Array): Promise<Float32Array> {
  const start = { u, v: new Float32Array(dualLength(problem)) }
  return (await stepOnce(engine, unconstrained(problem), start, fpdStep(0, 1, { dualFirst: true }))).v
}

/** Lᵀ v, centred, from a step so short that u stays inside the simplex. */
async function measureLTransposed(engine: Engine, problem: Problem, v: Float32Array): Promise<number[]> {
  const u = new Float32Array(problem.costs.length).fill(1 / problem.labels)
  const primalStep = 0.4 / problem.labels / largest(applyLTransposed(problem, v))
  const moved = await stepOnce(engine, unconstrained(problem), { u, v }, fpdStep(primalStep, 0))
  return addScaled(u, -1, moved.u).map((change) => change / primalStep)
}

export function testOperators(engine: EngineUnderTest): void {
  describe.each(PROBLEMS)('operators on %s', (_, problem) => {
    const point = randomPoint(problem)
    const anyV = randomValues(3, dualLength(problem), -1, 1)

    it('takes the gradient', async () => {
      const expected = applyL(problem, point.u)
      expectClose(await measureL(engine(), problem, point.u), expected, 2e-5 * largest(expected))
    })

    it('takes the divergence', async () => {
      const expected = centered(problem, applyLTransposed(problem, anyV))
      expectClose(await measureLTransposed(engine(), problem, anyV), expected, 2e-5 * largest(expected))
    })

    it('has ⟨∇u, v⟩ = −⟨u, div v⟩', async () => {
      const forward = await measureL(engine(), problem, point.u)
      const backward = await measureLTransposed(engine(), problem, anyV)
      // A constant has no gradient, so centring u makes up for the mean that the measurement lacks.
      const u = centered(problem, point.u)
      expectClose([dot(forward, anyV)], [dot(u, backward)], 1e-5 * (1 + norm(u) * norm(backward)))
    })

    it.each([0.1, 3])('projects onto the simplex after a step of %s, and then stays', async (length) => {
      const once = await stepOnce(engine(), problem, point, fpdStep(length, 0))
      const target = addScaled(point.u, -length, reducedCosts(problem, point.v))
      expectClose(once.u, projectPrimal(problem, target), 1e-5 * largest(applyLTransposed(problem, point.v)))
      expectFeasible(problem, once)
      const twice = await stepOnce(engine(), problem, once, fpdStep(0, 0))
      expectOnSimplex(problem, twice.u)
      expectClose(twice.u, once.u, 1e-6)
    })

    it('projects onto the ball, and then stays', async () => {
      const v = insideGrid(problem, anyV)
      const once = await stepOnce(engine(), problem, { u: point.u, v }, fpdStep(0, 0))
      expectClose(once.v, projectDual(problem, v), 1e-6)
      expectInBall(problem, once.v)
      expectClose((await stepOnce(engine(), problem, once, fpdStep(0, 0))).v, once.v, 1e-6)
    })

    it('measures both energies, and moves nothing in no iterations', async () => {
      const workspace = await workspaceOn(engine(), problem, point)
      await workspace.begin(fpdStep(1, 1))
      expectSameEnergies(await workspace.advance(fpdStep(1, 1), 0), energiesOf(problem, point), 2e-6)
      expectSamePoint(await workspace.read(), point, 0)
    })
  })
}
