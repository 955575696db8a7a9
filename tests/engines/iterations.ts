import { describe, expect, it } from 'vitest'
import { createProblem } from '../../src/model/problem.ts'
import { energiesOf, oneHot } from '../oracle/energies.ts'
import { advanceFpd, beginFpd } from '../oracle/fpd.ts'
import { cheapestLabels } from '../oracle/rounding.ts'
import {
  expectFeasible,
  expectSameEnergies,
  expectSamePoint,
  workspaceOn,
  type EngineUnderTest,
} from './harness.ts'
import { dualLength, problemFrom, PROBLEMS, randomPoint, stableStep, type Recipe } from './problems.ts'

const VARIANTS = [
  ['as the paper prints it', { dualFirst: true }],
  ['with the primal half first', {}],
  ['with over-relaxation', { overRelaxation: 1.8 }],
] as const

const BASE: Recipe = { shape: [7, 9], labels: 3 }
const CHANGES: [string, Partial<Recipe>, Partial<Recipe>][] = [
  ['costs', {}, { seed: 2 }],
  ['forbidden labels', {}, { forbidden: true }],
  ['a smaller λ', {}, { lambda: 0.05 }],
  ['weights', {}, { weighted: true }],
  ['no weights', { weighted: true }, {}],
]

export function testIterations(engine: EngineUnderTest): void {
  describe.each(PROBLEMS)('FPD on %s', (_, problem) => {
    it('starts from the cheapest labels', async () => {
      const workspace = await workspaceOn(engine(), problem, randomPoint(problem))
      await workspace.seed()
      const cold = { u: oneHot(problem, cheapestLabels(problem)), v: new Float32Array(dualLength(problem)) }
      expectSamePoint(await workspace.read(), cold, 0)
    })

    it.each(VARIANTS)('follows the oracle %s', async (_name, variant) => {
      const step = stableStep(problem, variant)
      const start = randomPoint(problem)
      const workspace = await workspaceOn(engine(), problem, start)
      await workspace.begin(step)
      let expected = beginFpd(start)
      for (const iterations of [3, 1, 4]) {
        expected = advanceFpd(problem, expected, step, iterations)
        const energies = await workspace.advance(step, iterations)
        const actual = await workspace.read()
        expectSamePoint(actual, expected, 2e-5)
        expectFeasible(problem, actual)
        expectSameEnergies(energies, energiesOf(problem, actual), 2e-6)
      }
    })
  })

  describe('a workspace', () => {
    async function expectUpdate(before, after) {
      const step = stableStep(after, { overRelaxation: 1.5 })
      const start = randomPoint(before)
      const workspace = await workspaceOn(engine(), before, start)
      await workspace.begin(step)
      await workspace.advance(step, 2)
      const kept = await workspace.read()
      await workspace.update(after)
      await workspace.begin(step)
      const energies = await workspace.advance(step, 5)
      const actual = await workspace.read()
      expectSamePoint(actual, advanceFpd(after, beginFpd(kept), step, 5), 2e-5)
      expectSameEnergies(energies, energiesOf(after, actual), 2e-6)
    }

    it.each(CHANGES)('goes on from its iterates after an update with %s', (_name, before, after) =>
      expectUpdate(problemFrom({ ...BASE, ...before }), problemFrom({ ...BASE, ...after })),
    )

    it.each(['potts', 'random'] as const)('takes a new %s metric in an update', (metric) => {
      const before = problemFrom({ ...BASE, metric })
      const doubled = { labels: before.labels, distances: before.metric.distances.map((d) => 2 * d) }
      return expectUpdate(before, createProblem({ ...before, metric: doubled }))
    })

    it('keeps the order of calls that were not awaited', async () => {
      const problem = problemFrom(BASE)
      const [step, start] = [stableStep(problem), randomPoint(problem)]
      const workspace = await workspaceOn(engine(), problem)
      const [, , firstEnergies, first, secondEnergies, second] = await Promise.all([
        workspace.seed(start),
        workspace.begin(step),
        workspace.advance(step, 2),
        workspace.read(),
        workspace.advance(step, 3),
        workspace.read(),
        workspace.seed(),
      ])
      expectSamePoint(first, advanceFpd(problem, beginFpd(start), step, 2), 2e-5)
      expectSamePoint(second, advanceFpd(problem, beginFpd(start), step, 5), 2e-5)
      expectSameEnergies(firstEnergies, energiesOf(problem, first), 2e-6)
      expectSameEnergies(secondEnergies, energiesOf(problem, second), 2e-6)
    })

    it('is not disturbed by another one', async () => {
      const [problem, other] = [problemFrom(BASE), problemFrom({ ...BASE, shape: [11, 5], seed: 3 })]
      const [step, start] = [stableStep(problem), randomPoint(problem)]
      const both = [await workspaceOn(engine(), problem, start), await workspaceOn(engine(), other)]
      await Promise.all(both.map((workspace) => workspace.begin(step)))
      await Promise.all(both.map((workspace) => workspace.advance(step, 3)))
      expectSamePoint(await both[0].read(), advanceFpd(problem, beginFpd(start), step, 3), 2e-5)
    })

    it('frees its memory', async () => {
      const problem = problemFrom(BASE)
      const before = engine().liveBuffers()
      const workspace = await engine().open(problem)
      await workspace.seed()
      await workspace.update(problemFrom({ ...BASE, weighted: true }))
      await workspace.begin(stableStep(problem))
      await workspace.advance(stableStep(problem), 2)
      await workspace.paint({ view: 'blend', palette: new Uint8Array(4 * problem.labels), stride: 1 })
      await workspace.finish('best')
      expect(engine().liveBuffers()).toBeGreaterThan(before)
      workspace.dispose()
      await expect.poll(() => engine().liveBuffers()).toBe(before)
    })
  })
}
