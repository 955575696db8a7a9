import { createHash } from 'node:crypto'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { createCpuEngine } from '../../src/engines/cpu/engine.ts'
import { RELAXATIONS } from '../../src/model/problem.ts'
import type { Engine } from '../../src/solve/engine.ts'
import { expectDrSteps } from './dr-steps.ts'
import { schedulerOn, solveAndWatch, SOLVER_NAMES } from './harness.ts'
import { named } from './problems.ts'

let engines: Engine[]
beforeAll(async () => {
  engines = await Promise.all([1, 2, 3].map((threads) => createCpuEngine({ threads })))
})
afterAll(() => engines.forEach((engine) => engine.dispose()))

describe.each([1, 2, 97, 451, 1024])('the linear solve at length %i', (length) => {
  const shapes = [
    [length, 2],
    [2, length],
    [length, 1, 2],
    [2, length, 1],
    [1, 2, length],
  ]
  const problems = named(
    shapes.map((shape) => ({ shape, labels: 3, metric: shape.length === 2 ? 'potts' : 'random' })),
  )
  it.each(problems)('matches conjugate gradients on %s', (_, problem) =>
    expectDrSteps(engines[0], problem, 2),
  )
})

const LARGE = named(
  RELAXATIONS.flatMap((relaxation) => [
    { shape: [101, 131], labels: 4, relaxation, weighted: true },
    { shape: [13, 23, 31], labels: 5, relaxation, metric: 'random' as const, forbidden: true },
  ]),
)

describe.each(LARGE)('threads on %s', (_, problem) => {
  it.each(SOLVER_NAMES)('change no bit of what %s gives', async (solver) => {
    const results: unknown[] = []
    for (const engine of engines) {
      const scheduler = schedulerOn(engine)
      const { labels, reports } = await solveAndWatch(scheduler, problem, {
        solver,
        maxIterations: solver === 'fpd' ? 50 : 12,
      })
      const { u, v, flows = new Float32Array() } = await scheduler.read()
      const hashes = [labels, u, v, flows].map((values) => createHash('sha1').update(values).digest('hex'))
      results.push({ hashes, reports: reports.map((report) => ({ ...report, seconds: 0 })) })
    }
    expect(engines.map(({ description }) => description.match(/\d+/)![0])).toEqual(['1', '2', '3'])
    expect(results.slice(1)).toEqual([results[0], results[0]])
  })
})
