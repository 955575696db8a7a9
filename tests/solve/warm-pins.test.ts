import { expect, it } from 'vitest'
import { createCpuEngine } from '../../src/engines/cpu/engine.ts'
import { Scheduler } from '../../src/solve/scheduler.ts'
import { DEFAULT_SETTINGS, SOLVERS } from '../../src/solve/settings.ts'
import { problemFrom } from '../engines/problems.ts'

it.each(SOLVERS)('%s drops a newly forbidden label before it reports anything', async (solver) => {
  const engine = await createCpuEngine({ threads: 1 })
  const scheduler = new Scheduler(engine)
  const problem = problemFrom({ shape: [9, 7], labels: 3 })
  const [before] = (await scheduler.solve(problem, DEFAULT_SETTINGS)).labels
  const pinned = { ...problem, costs: problem.costs.with(before, Infinity) }
  const primals: number[] = []
  const settings = { ...DEFAULT_SETTINGS, solver, rounding: 'first-max', maxIterations: 0 } as const
  const { labels } = await scheduler.solve(pinned, settings, {
    onProgress: ({ primal }) => primals.push(primal),
  })
  engine.dispose()
  expect(labels[0]).not.toBe(before)
  expect(primals).toHaveLength(1)
  expect(primals[0]).toBeLessThan(1e6)
})
