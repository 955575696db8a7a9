import { describe, expect, it } from 'vitest'
import { embed } from '../../src/model/embedding/embed.ts'
import { metricOf } from '../../src/model/potential.ts'
import { addScaled, chunks, dot, norm } from '../oracle/vectors.ts'

function distanceError({ matrix }, { labels, distances }) {
  const rows = chunks(matrix, labels)
  const point = (label) => rows.map((row) => row[label])
  const between = (at) => norm(addScaled(point(Math.floor(at / labels)), -1, point(at % labels)))
  return Math.max(...distances.map((distance, at) => Math.abs(between(at) - distance)))
}

describe('embed', () => {
  it('takes a multiple of the identity for Potts', () => {
    const metric = metricOf({ kind: 'potts' }, 5)
    expect(embed(metric)).toMatchObject({ dimensions: 5, scalar: Math.SQRT1_2, error: 0 })
    expect(distanceError(embed(metric), metric)).toBeLessThan(1e-15)
  })

  it('puts the linear potential on a line', () => {
    const metric = metricOf({ kind: 'linear' }, 17)
    expect(embed(metric)).toMatchObject({ dimensions: 1, scalar: null })
    expect(distanceError(embed(metric), metric)).toBeLessThan(1e-10)
  })

  it('states the error of a metric that is not Euclidean, and has orthogonal rows', () => {
    const metric = metricOf({ kind: 'truncated', limit: 2 }, 9)
    const embedding = embed(metric)
    expect(embedding.error).toBeGreaterThan(0.01)
    expect(embedding.error).toBeCloseTo(distanceError(embedding, metric), 12)
    const rows = chunks(embedding.matrix, 9)
    for (const [i, a] of rows.entries()) {
      for (const [j, b] of rows.entries())
        expect(dot(a, b)).toBeCloseTo(i === j ? embedding.rowSquares[i] : 0, 10)
    }
  })
})
