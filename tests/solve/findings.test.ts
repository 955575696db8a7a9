import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { createCpuEngine } from '../../src/engines/cpu/engine.ts'
import { InputError } from '../../src/model/errors.ts'
import { metricOf } from '../../src/model/potential.ts'
import { createProblem, RELAXATIONS, type Relaxation } from '../../src/model/problem.ts'
import type { Engine } from '../../src/solve/engine.ts'
import { DEFAULT_SETTINGS, ROUNDINGS } from '../../src/solve/settings.ts'
import { schedulerOn, solveAndWatch, SOLVER_NAMES } from '../engines/harness.ts'
import { named, problemFrom } from '../engines/problems.ts'
import { chunks } from '../oracle/vectors.ts'

let engine: Engine
beforeAll(async () => {
  engine = await createCpuEngine({ threads: 1 })
})
afterAll(() => engine.dispose())

/** Three sectors around a square that has no data. */
function triplePoint(size: number, relaxation: Relaxation) {
  const costs = Float32Array.from({ length: size * size * 3 }, (_, at) => {
    const [x, y] = [Math.floor(at / 3) % size, Math.floor(at / 3 / size)].map((i) => i - (size - 1) / 2)
    const sector = Math.floor(1.5 + (1.5 * Math.atan2(x, y)) / Math.PI)
    const known = Math.abs(x) > size / 4 || Math.abs(y) > size / 4
    return known && sector !== at % 3 ? 2 : 0
  })
  const metric = metricOf({ kind: 'potts' }, 3)
  return createProblem({ shape: [size, size], costs, lambda: 1, metric, relaxation })
}

describe('a triple point', () => {
  it.each(['fpd', 'dr'] as const)('is more nearly binary with the envelope, under %s', async (solver) => {
    const almostBinary = async (relaxation) => {
      const scheduler = schedulerOn(engine)
      const { figures } = await solveAndWatch(scheduler, triplePoint(32, relaxation), { solver, gap: 1e-4 })
      expect(figures.relativeGap).toBeLessThanOrEqual(1e-4)
      return chunks((await scheduler.read()).u, 3).filter((shares) => Math.max(...shares) > 0.95).length
    }
    expect(await almostBinary('envelope')).toBeGreaterThan(await almostBinary('euclidean'))
  })
})

describe('Nesterov’s a priori bound', () => {
  // The longer the run, the further outside the envelope lie the points that it must project.
  it.each([true, false])('holds after a long run on the envelope, with textbook %s', async (textbook) => {
    const problem = problemFrom({
      shape: [2, 4],
      labels: 8,
      metric: 'linear',
      lambda: 0.1,
      relaxation: 'envelope',
    })
    const settings = { solver: 'nesterov', textbook, gap: 0, maxIterations: 2000 } as const
    const { figures } = await solveAndWatch(schedulerOn(engine), problem, settings)
    expect(figures.primal - figures.dual).toBeLessThanOrEqual(figures.aPriori!.bound)
  })

  it('is the paper’s 256.8476 in its setting, and known from the first iteration', async () => {
    // Potts has A = I / √2, and the paper A = 1.6 I.
    const problem = problemFrom({ shape: [256, 256], labels: 4, lambda: 1.6 * Math.SQRT2 })
    const settings = {
      ...DEFAULT_SETTINGS,
      solver: 'nesterov',
      textbook: true,
      gap: 0,
      maxIterations: 2000,
    } as const
    const scheduler = schedulerOn(engine)
    scheduler.pause()
    scheduler.step()
    const first = await new Promise((resolve, reject) => {
      const onProgress = (progress) => {
        if (progress.iterations === 1) resolve(progress)
      }
      scheduler.solve(problem, settings, { onProgress }).catch(reject)
    })
    expect(first).toMatchObject({ aPriori: { bound: expect.closeTo(256.8476, 4), iterations: 2000 } })
  })
})

describe.each(RELAXATIONS)('rounding under %s', (relaxation) => {
  it.each(['potts', 'linear', 'random'] as const)(
    'is never worse with best, for a %s metric',
    async (metric) => {
      for (const [seed, maxIterations] of [3, 30, 300].entries()) {
        const shape = seed === 1 ? [5, 6, 7] : [17, 19]
        const problem = problemFrom({
          shape,
          labels: 6,
          metric,
          relaxation,
          seed,
          lambda: 0.2,
          forbidden: true,
        })
        const energies: Record<string, number> = {}
        for (const rounding of ROUNDINGS) {
          const { figures } = await solveAndWatch(schedulerOn(engine), problem, { rounding, maxIterations })
          energies[rounding] = figures.labelEnergy
        }
        expect(energies.best).toBeLessThanOrEqual(Math.min(energies.nearest, energies['first-max']))
      }
    },
  )
})

// Warm sweeps make Π_D inexact, and too few of them let a solver diverge.
describe.each(
  named([
    { shape: [8, 8], labels: 6, weighted: true, relaxation: 'envelope' },
    { shape: [4, 8], labels: 12, lambda: 0.2, relaxation: 'envelope' },
    { shape: [8, 8], labels: 8, metric: 'linear', lambda: 0.1, relaxation: 'envelope' },
    { shape: [3, 4], labels: 16, metric: 'random', weighted: true, relaxation: 'envelope' },
    { shape: [3, 4, 4], labels: 7, metric: 'random', lambda: 2, weighted: true, relaxation: 'envelope' },
  ]),
)('many labels: %s', (_, problem) => {
  it.each(SOLVER_NAMES)('%s converges', async (solver) => {
    const gap = solver === 'nesterov' ? 1e-2 : 1e-4
    const { figures } = await solveAndWatch(schedulerOn(engine), problem, { solver, gap })
    expect(figures.relativeGap).toBeLessThanOrEqual(gap)
  })
})

describe('the envelope’s limit', () => {
  const withLabels = (labels) => problemFrom({ shape: [3, 2], labels, relaxation: 'envelope' })

  it('admits 32 labels', async () => {
    expect((await solveAndWatch(schedulerOn(engine), withLabels(32))).figures.converged).toBe(true)
  })

  it('refuses 33, and names the Euclidean relaxation', () => {
    expect(() => withLabels(33)).toThrow(InputError)
    expect(() => withLabels(33)).toThrow(/at most 32 labels.*33.*Euclidean relaxation/)
  })
})

it('auto turns to Douglas-Rachford when λ dwarfs the data, and finds the one best label', async () => {
  const costs = new Float32Array(40 * 60 * 3).map((_, at) =>
    Math.floor((Math.floor(at / 3) % 60) / 21) === at % 3 ? 0 : 1.25,
  )
  const problem = { ...problemFrom({ shape: [40, 60], labels: 3, lambda: 100 }), costs }
  const { figures, labels } = await solveAndWatch(schedulerOn(engine), problem)
  expect(figures).toMatchObject({ solver: 'dr', converged: true })
  expect(figures.labelGap).toBeLessThan(2e-3)
  expect(new Set(labels).size).toBe(1)
})
