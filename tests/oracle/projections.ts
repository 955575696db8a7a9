import type { Problem } from '../../src/model/problem.ts'
import { MOST_COLD_SWEEPS } from '../../src/model/envelope.ts'
import { ontoEnvelope } from './dykstra.ts'
import { chunks, norm, type Vector } from './vectors.ts'

/** By sorting: the threshold comes from the longest run of largest values that all stay above it. */
export function ontoSimplex(point: number[]): number[] {
  let total = 0
  let threshold = 0
  for (const [rank, value] of point.toSorted((a, b) => b - a).entries()) {
    total += value
    const candidate = (total - 1) / (rank + 1)
    if (value <= candidate) break
    threshold = candidate
  }
  return point.map((value) => Math.max(value - threshold, 0))
}

export function ontoBall(point: number[], radius: number): number[] {
  const length = norm(point)
  return length <= radius ? point : point.map((value) => (value * radius) / length)
}

/** λ g. */
export function radiusAt({ lambda, weights }: Problem, pixel: number): number {
  return lambda * (weights?.[pixel] ?? 1)
}

/** The d × K values of each pixel. */
export function dualPixels({ shape, embedding }: Problem, v: Vector): number[][] {
  return chunks(v, shape.length * embedding.dimensions)
}

/** Π_C. */
export function projectPrimal(problem: Problem, u: Vector): number[] {
  return chunks(u, problem.labels).flatMap(ontoSimplex)
}

interface SweepLimit {
  readonly mostSweeps?: number
}

/**
 * The paper does not say when Dykstra's method has converged, and from far outside it can take hundreds of
 * sweeps. To compare iterates, the oracle must give up where the engines do.
 */
export function withSweepLimit(problem: Problem): Problem & SweepLimit {
  return { ...problem, mostSweeps: MOST_COLD_SWEEPS }
}

/** Π_D. */
export function projectDual(problem: Problem & SweepLimit, v: Vector): number[] {
  return dualPixels(problem, v).flatMap((point, pixel) =>
    problem.relaxation === 'envelope'
      ? ontoEnvelope(point, problem.metric, radiusAt(problem, pixel), problem.mostSweeps)
      : ontoBall(point, radiusAt(problem, pixel)),
  )
}
