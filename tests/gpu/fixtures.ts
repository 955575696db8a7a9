import { pixelCount } from '../../src/model/grid.ts'
import { metricOf } from '../../src/model/potential.ts'
import { createProblem } from '../../src/model/problem.ts'

export const STEP = {
  method: 'fpd',
  primalStep: 0.4,
  dualStep: 0.4,
  overRelaxation: 1.5,
  dualFirst: false,
  sweeps: 1,
}

/** Seeded values in [low, high). */
export function noise(length, seed, low = -1, high = 1) {
  let state = seed
  return Float32Array.from({ length }, () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return low + (high - low) * (state / 2 ** 32)
  })
}

export function problemOn(shape, labels, { potential = { kind: 'potts' }, ...rest } = {}) {
  const costs = rest.costs ?? noise(pixelCount(shape) * labels, 1, 0, 1)
  return createProblem({ shape, costs, lambda: 0.3, metric: metricOf(potential, labels), ...rest })
}

export function dot(a, b) {
  return a.reduce((sum, value, at) => sum + value * b[at], 0)
}

export function largestDifference(a, b) {
  if (a.length !== b.length) return Infinity
  return a.reduce((largest, value, at) => Math.max(largest, Math.abs(value - b[at])), 0)
}
