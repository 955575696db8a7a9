import { describe, expect, it, onTestFinished } from 'vitest'
import { createProblem } from '../../src/model/problem.ts'
import { advanceFpd, beginFpd } from '../oracle/fpd.ts'
import { coarsened, refined } from '../oracle/pyramid.ts'
import {
  expectClose,
  expectSameEnergies,
  expectSamePoint,
  schedulerOn,
  solveAndWatch,
  workspaceOn,
  type EngineUnderTest,
} from './harness.ts'
import { insideGrid, named, problemFrom, randomPoint, stableStep, type Recipe } from './problems.ts'

/** Wide stripes with little noise, so that most pixels settle at once. */
function stripes(recipe: Recipe) {
  const noisy = problemFrom(recipe)
  const [labels, width] = [recipe.labels, recipe.shape.at(-1)!]
  const costs = noisy.costs.map((cost, at) => {
    const pixel = Math.floor(at / labels)
    return (
      0.3 * cost +
      (Math.floor(((pixel % width) + Math.floor(pixel / width) / 3) / 17) % labels === at % labels ? 0 : 0.25)
    )
  })
  return createProblem({ ...noisy, costs })
}

const SMALL: Recipe[] = [
  { shape: [7, 13], labels: 4, weighted: true, forbidden: true },
  { shape: [6, 8], labels: 5, metric: 'random' },
  { shape: [1, 9], labels: 4, relaxation: 'envelope' },
  { shape: [3, 4, 11], labels: 4, weighted: true },
]

export function testShortcuts(engine: EngineUnderTest): void {
  describe.each(named(SMALL))('the coarser grid of %s', (_, problem) => {
    it('has the mean costs, and seeds the finer one', async () => {
      const fine = await workspaceOn(engine(), problem)
      const coarse = await fine.coarsen!(3)
      onTestFinished(() => coarse.dispose())
      const expected = coarsened(problem, 3)
      const start = randomPoint(expected)
      const point = { u: start.u, v: insideGrid(expected, start.v) }
      const [step, reference] = [stableStep(expected), await workspaceOn(engine(), expected, point)]
      await coarse.seed(point)
      expectSameEnergies(await coarse.advance(step, 0), await reference.advance(step, 0), 1e-6)

      await fine.seedFrom!(coarse)
      const [actual, wanted] = [await fine.read(), refined(problem, point)]
      expectClose(actual.u, wanted.u, 0)
      expectClose(actual.v, wanted.v, 1e-6)
    })
  })

  it.each<Recipe>([
    { shape: [14, 61], labels: 2 },
    { shape: [14, 61], labels: 4 },
    { shape: [14, 61], labels: 5 },
    { shape: [14, 61], labels: 5, metric: 'random' },
    { shape: [4, 5, 41], labels: 4 },
  ])('loses nothing by skipping settled pixels of %j', async (recipe) => {
    const problem = stripes(recipe)
    const [workspace, step] = [
      await workspaceOn(engine(), problem),
      stableStep(problem, { overRelaxation: 1.5 }),
    ]
    let state = beginFpd(await workspace.read())
    await workspace.begin(step)
    for (const length of [3, 1, 8, 8]) {
      await workspace.advance(step, length)
      state = advanceFpd(problem, state, step, length)
    }
    expectSamePoint(await workspace.read(), state, 5e-5)
  })

  it('reaches the same optimum from a coarse start, in fewer iterations on the full grid', async () => {
    const problem = stripes({ shape: [90, 121], labels: 4, lambda: 1.5, forbidden: false })
    const buffers = engine().liveBuffers()
    const scheduler = schedulerOn(engine())
    const coarse = await solveAndWatch(scheduler, problem, { solver: 'fpd' })
    scheduler.dispose()
    expect(engine().liveBuffers()).toBe(buffers)
    const plain = await solveAndWatch(schedulerOn(engine()), problem, { solver: 'fpd', textbook: true })
    expect(coarse.highestDual).toBeLessThanOrEqual(plain.figures.primal)
    expect(plain.highestDual).toBeLessThanOrEqual(coarse.figures.primal)
    expect(coarse.reports[0].iterations).toBeGreaterThan(10)
    expect(coarse.figures.iterations - coarse.reports[0].iterations).toBeLessThan(
      plain.figures.iterations / 2,
    )
  })
}
