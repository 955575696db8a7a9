import { describe, expect, it } from 'vitest'
import { metricFrom } from '../../src/model/metric.ts'
import { createProblem, RELAXATIONS } from '../../src/model/problem.ts'
import { labelEnergy } from '../oracle/energies.ts'
import { cheapestLabels } from '../oracle/rounding.ts'
import {
  expectClose,
  expectTrueBounds,
  schedulerOn,
  solveAndWatch,
  SOLVER_NAMES,
  type EngineUnderTest,
} from './harness.ts'
import { problemFrom } from './problems.ts'

export function testSpecialCases(engine: EngineUnderTest): void {
  const solve = (problem, settings) => solveAndWatch(schedulerOn(engine()), problem, settings)

  describe.each(RELAXATIONS)('special cases under %s', (relaxation) => {
    const base = problemFrom({ shape: [5, 4], labels: 3, lambda: 0.3, relaxation })
    const twins = createProblem({ ...base, metric: metricFrom(3, (i, j) => Math.abs((i % 2) - (j % 2))) })
    const allZero = createProblem({ ...base, metric: metricFrom(3, () => 0) })

    it.each(SOLVER_NAMES)('%s solves with two labels at distance zero', async (solver) => {
      const { figures, reports, labels } = await solve(twins, { solver })
      expect(figures.converged).toBe(true)
      expectTrueBounds(twins, reports)
      const dearerTwins = labels.filter(
        (label, pixel) => base.costs[3 * pixel + label] > base.costs[3 * pixel + 2 - label],
      )
      expect([...dearerTwins]).toEqual([])
    })

    it.each(SOLVER_NAMES)('%s finds the cheapest labels when all distances are zero', async (solver) => {
      const cheapest = cheapestLabels(allZero)
      const energy = labelEnergy(allZero, cheapest)
      for (const textbook of [false, true]) {
        // The cold start is the answer, so start from that of other costs.
        const scheduler = schedulerOn(engine())
        await solveAndWatch(scheduler, { ...allZero, costs: allZero.costs.toReversed() })
        const { figures, labels } = await solveAndWatch(scheduler, allZero, { solver, textbook })
        expect(figures.converged).toBe(true)
        expectClose(labels, cheapest, 0, 'label')
        expectClose([figures.dual, figures.labelEnergy], [energy, energy], 1e-6)
      }
    })

    it.each(SOLVER_NAMES)('%s is blind to a common scale of the costs and λ', async (solver) => {
      const settings = { solver, gap: solver === 'nesterov' ? 1e-2 : 1e-4 }
      const plain = await solve(base, settings)
      for (const scale of [1e-4, 1e4]) {
        const problem = {
          ...base,
          costs: base.costs.map((cost) => cost * scale),
          lambda: base.lambda * scale,
        }
        const { figures, labels } = await solve(problem, settings)
        expect(figures.converged).toBe(true)
        expect(labels).toEqual(plain.labels)
        expectClose(
          [figures.iterations],
          [plain.figures.iterations],
          10 + 0.1 * plain.figures.iterations,
          'iterations',
        )
      }
    })
  })
}
