import { describe, expect, it } from 'vitest'
import { nesterovBound } from '../oracle/nesterov.ts'
import { optimumOf, textbookIterates } from '../oracle/textbook.ts'
import { expectDrSteps } from './dr-steps.ts'
import {
  expectClose,
  expectOnSimplex,
  expectTrueBounds,
  ITERATE_TOLERANCES,
  schedulerOn,
  solveAndWatch,
  solveInSteps,
  SOLVER_NAMES,
  type EngineUnderTest,
} from './harness.ts'
import { MATRIX, problemFrom } from './problems.ts'

const STEPS = 10
const GAP = 1e-3

export function testSolvers(engine: EngineUnderTest): void {
  describe.each(MATRIX)('solvers on %s', (_, problem) => {
    it.each(SOLVER_NAMES)('%s takes the paper’s steps with textbook', async (solver) => {
      const steps = await solveInSteps(engine(), problem, { solver, textbook: true, maxIterations: STEPS })
      expect(steps.length).toBe(STEPS + 1)
      for (const [k, expected] of textbookIterates(problem, solver, STEPS).entries()) {
        for (const name of ['u', 'v'] as const) {
          expectClose(
            steps[k + 1][name],
            expected[name],
            ITERATE_TOLERANCES[problem.relaxation],
            `step ${k + 1}: ${name}`,
          )
        }
      }
      expectTrueBounds(problem, steps)
    })

    it.each(SOLVER_NAMES)('%s reaches the oracle’s optimum', async (solver) => {
      const scheduler = schedulerOn(engine())
      const { figures, reports } = await solveAndWatch(scheduler, problem, { solver, gap: GAP })
      const optimum = optimumOf(problem)
      expect(figures).toMatchObject({ converged: true, solver, relaxation: problem.relaxation })
      expectClose([figures.primal, figures.dual], [optimum, optimum], GAP * Math.abs(optimum))
      expectTrueBounds(problem, reports)
      expectOnSimplex(problem, (await scheduler.read()).u)
    })

    it('dr follows the oracle with over-relaxation from a warm start', () =>
      expectDrSteps(engine(), problem, 4))

    it.each([true, false])('nesterov keeps its a priori bound, with textbook %s', async (textbook) => {
      const settings = { solver: 'nesterov', textbook, gap: 0, maxIterations: 60 } as const
      const { figures } = await solveAndWatch(schedulerOn(engine()), problem, settings)
      const bound = nesterovBound(problem, 60)
      expect(figures).toMatchObject({
        iterations: 60,
        aPriori: { iterations: 60, bound: expect.closeTo(bound, 9) },
      })
      expect(figures.primal - figures.dual).toBeLessThanOrEqual(bound)
    })
  })

  describe('a warm scheduler', () => {
    const [euclidean, envelope] = (['euclidean', 'envelope'] as const).map((relaxation) =>
      problemFrom({ shape: [5, 4], labels: 3, lambda: 0.3, relaxation }),
    )

    it.each([euclidean, envelope])('goes on with another solver under $relaxation', async (problem) => {
      const scheduler = schedulerOn(engine())
      let last = await solveAndWatch(scheduler, problem, { gap: 0, maxIterations: 2 })
      for (const solver of ['dr', 'nesterov', 'fpd', 'nesterov', 'dr', 'fpd'] as const) {
        const next = await solveAndWatch(scheduler, problem, { solver, gap: 0, maxIterations: 3 })
        const [before, after] = [last.figures, next.reports[0]]
        expectClose([after.primal, after.dual], [before.primal, before.dual], 1e-4, `start of ${solver}`)
        expectTrueBounds(problem, next.reports)
        last = next
      }
      expect((await solveAndWatch(scheduler, problem)).figures.converged).toBe(true)
    })

    it.each(SOLVER_NAMES)(
      'goes on with another relaxation under %s, and frees the last one',
      async (solver) => {
        const before = engine().liveBuffers()
        const scheduler = schedulerOn(engine())
        await solveAndWatch(scheduler, euclidean)
        for (const problem of [envelope, euclidean]) {
          const { u } = await scheduler.read()
          await solveAndWatch(scheduler, problem, { solver, maxIterations: 0 })
          expect((await scheduler.read()).u).toEqual(u)
          const { figures, reports } = await solveAndWatch(scheduler, problem, { solver, gap: 1e-2 })
          expect(figures).toMatchObject({ converged: true, relaxation: problem.relaxation })
          expectTrueBounds(problem, reports)
        }
        scheduler.dispose()
        await expect.poll(() => engine().liveBuffers()).toBeLessThanOrEqual(before)
      },
    )
  })
}
