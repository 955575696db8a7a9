import { describe, expect, it } from 'vitest'
import { metricOf } from '../../src/model/potential.ts'
import { createProblem } from '../../src/model/problem.ts'
import { envelopeNorm, ontoEnvelope } from './dykstra.ts'
import { energiesOf, labelEnergy, lowestLabelEnergy } from './energies.ts'
import { nesterovBound } from './nesterov.ts'
import { divergence, gradient } from './operators.ts'
import { ontoBall, ontoSimplex } from './projections.ts'
import { textbookIterates } from './textbook.ts'
import { dot } from './vectors.ts'

const wave = (length, speed) => Array.from({ length }, (_, i) => Math.sin(speed * i * i))

describe('the oracle, against values worked out on paper', () => {
  const costs = Float32Array.of(0, 3, 1, 0.5, 0, 3)
  const row = createProblem({ shape: [1, 3], costs, lambda: 2, metric: metricOf({ kind: 'potts' }, 2) })

  it('takes differences along rows before columns', () => {
    expect(gradient([2, 2], 1, [1, 2, 4, 8])).toEqual([3, 1, 6, 0, 0, 4, 0, 0])
  })

  it('has ⟨∇u, v⟩ = −⟨u, div v⟩', () => {
    const [shape, u, v] = [[3, 5, 7], wave(210, 1), wave(630, 2)]
    expect(dot(gradient(shape, 2, u), v)).toBeCloseTo(-dot(u, divergence(shape, 2, v)), 11)
  })

  it('projects', () => {
    expect(ontoSimplex([1, -1e30, 0.5, 0])).toEqual([0.75, 0, 0.25, 0])
    expect(ontoBall([6, 8], 5)).toEqual([3, 4])
    expect(ontoBall([0, 0], 0)).toEqual([0, 0])
  })

  it('charges λ d(i,j) for a pixel of boundary', () => {
    expect(labelEnergy(row, [0, 1, 0])).toBeCloseTo(0.5 + 2 * 2, 12)
    expect(lowestLabelEnergy(row)).toBe(1)
  })

  it('projects onto the envelope, and not only into it', () => {
    const projected = ontoEnvelope([4, 0, 1], metricOf({ kind: 'potts' }, 3), 1)
    expect(projected).toEqual([2 / 3, -1 / 3, -1 / 3].map((value) => expect.closeTo(value, 9)))
  })

  it('charges a Potts junction the length of its Steiner tree', () => {
    const cost = envelopeNorm([-1, 1, 0, -1, 0, 1], metricOf({ kind: 'potts' }, 3))
    expect(cost).toBeCloseTo(Math.sqrt(2 + Math.sqrt(3)), 8)
  })

  describe.each(['euclidean', 'envelope'] as const)('with the %s relaxation', (relaxation) => {
    const problem = createProblem({ ...row, relaxation })
    const after = (solver) => energiesOf(problem, textbookIterates(problem, solver, 200).at(-1)!)

    it.each(['fpd', 'dr'])('closes the gap with %s', (solver) => {
      expect(after(solver)).toMatchObject({ primal: expect.closeTo(1, 8), dual: expect.closeTo(1, 8) })
    })

    it('keeps the promise of Nesterov’s method', () => {
      const { primal, dual } = after('nesterov')
      expect(primal - dual).toBeLessThanOrEqual(nesterovBound(problem, 200))
    })
  })
})
