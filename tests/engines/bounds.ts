import { describe, expect, it, onTestFinished } from 'vitest'
import type { Problem } from '../../src/model/problem.ts'
import type { Progress } from '../../src/solve/result.ts'
import { Scheduler } from '../../src/solve/scheduler.ts'
import { DEFAULT_SETTINGS } from '../../src/solve/settings.ts'
import { energiesOf, labelEnergy, lowestLabelEnergy } from '../oracle/energies.ts'
import { expectClose, expectFeasible, type EngineUnderTest } from './harness.ts'
import { named, problemFrom, PROBLEMS } from './problems.ts'

const TINY = named([
  { shape: [3, 3], labels: 2 },
  { shape: [3, 3], labels: 2, lambda: 5 },
  { shape: [2, 3], labels: 3, weighted: true },
  { shape: [2, 3], labels: 4, forbidden: true },
  { shape: [2, 2], labels: 5, metric: 'random' },
  { shape: [1, 4], labels: 5, metric: 'linear', lambda: 0.1 },
  { shape: [2, 2, 2], labels: 2, weighted: true },
  { shape: [2, 2], labels: 4, lambda: 0 },
])

/** 256 labels on a line take over ten thousand iterations, too many for a software adapter. */
const FEW_LABELS = PROBLEMS.filter(([, problem]) => problem.labels < 256)

/** What float64 itself may lose in a sum of a few terms. */
const FLOAT64_SLACK = 1e-12

export function testBounds(engine: EngineUnderTest): void {
  function newScheduler() {
    const scheduler = new Scheduler(engine())
    onTestFinished(() => scheduler.dispose())
    return scheduler
  }

  async function solveAndWatch(scheduler: Scheduler, problem: Problem, settings) {
    const reports: Progress[] = []
    const onProgress = (progress) => void reports.push(progress)
    const solution = await scheduler.solve(problem, { ...DEFAULT_SETTINGS, ...settings }, { onProgress })
    expect(reports.length).toBeGreaterThan(0)
    reports.push(solution.figures)
    expect(reports.filter(({ primal, dual }) => !(dual <= primal))).toEqual([])
    return { ...solution, highestDual: Math.max(...reports.map(({ dual }) => dual)) }
  }

  describe('under the scheduler', () => {
    it.each(PROBLEMS)(
      'has dual ≤ primal at every report on %s, and ends with true figures',
      async (_, problem) => {
        const scheduler = newScheduler()
        const { figures, labels } = await solveAndWatch(scheduler, problem, { maxIterations: 100 })
        const iterates = await scheduler.read()
        const { primal, dual, magnitude } = energiesOf(problem, iterates)
        expectFeasible(problem, iterates)
        expectClose(
          [figures.primal, figures.dual, figures.labelEnergy],
          [primal, dual, labelEnergy(problem, labels)],
          1e-6 * magnitude,
        )
      },
    )

    it.each(FEW_LABELS)('converges on %s', async (_, problem) => {
      const { figures } = await solveAndWatch(newScheduler(), problem, { gap: 1e-3 })
      expect(figures).toMatchObject({ converged: true, backend: engine().backend })
      expect(figures.relativeGap).toBeLessThanOrEqual(1e-3)
    })

    it.each(TINY)('never reports a dual above the best labelling of %s', async (_, problem) => {
      const lowest = lowestLabelEnergy(problem)
      for (const textbook of [false, true]) {
        const { figures, highestDual } = await solveAndWatch(newScheduler(), problem, {
          gap: 0,
          maxIterations: 300,
          textbook,
        })
        expect(highestDual).toBeLessThanOrEqual(lowest + FLOAT64_SLACK)
        expect(figures.labelEnergy).toBeGreaterThanOrEqual(lowest - FLOAT64_SLACK)
      }
    })

    it('keeps its bounds true when it goes on with a smaller λ', async () => {
      const scheduler = newScheduler()
      const [strong, weak] = [2, 0.05].map((lambda) => problemFrom({ shape: [2, 3], labels: 3, lambda }))
      await solveAndWatch(scheduler, strong, {})
      const { highestDual } = await solveAndWatch(scheduler, weak, {})
      expect(highestDual).toBeLessThanOrEqual(lowestLabelEnergy(weak) + FLOAT64_SLACK)
    })
  })
}
