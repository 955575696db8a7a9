import type { Metric } from '../../src/model/metric.ts'
import { addScaled, chunks, dot, norm, sum, type Vector } from './vectors.ts'

const CONVERGED = 1e-11
const MOST_SWEEPS = 20_000

/** The constraints ‖vⁱ − vʲ‖ ≤ limit, for i < j. */
function pairLimits({ labels, distances }: Metric, radius: number) {
  const pairs: { i: number; j: number; limit: number }[] = []
  for (let i = 0; i < labels; i++) {
    for (let j = i + 1; j < labels; j++) pairs.push({ i, j, limit: radius * distances[i * labels + j] })
  }
  return pairs
}

/** ‖vⁱ − vʲ‖, for one pixel's d × L values. */
function separation(v: Vector, labels: number, i: number, j: number): number {
  let squares = 0
  for (let row = 0; row < v.length; row += labels) squares += (v[row + i] - v[row + j]) ** 2
  return Math.sqrt(squares)
}

/** The paper's Algorithm 5, and then its shift to Σ vⁱ = 0. */
export function ontoEnvelope(
  point: Vector,
  metric: Metric,
  radius: number,
  mostSweeps = MOST_SWEEPS,
): number[] {
  const { labels } = metric
  const pairs = pairLimits(metric, radius)
  const x = Float64Array.from(point)
  const increments = pairs.map(() => new Float64Array(x.length))
  const shifted = new Float64Array(x.length)
  for (let sweep = 0, moved = Infinity; moved > CONVERGED && sweep < mostSweeps; sweep++) {
    moved = 0
    for (let t = 0; t < pairs.length; t++) {
      const { i, j, limit } = pairs[t]
      const y = increments[t]
      for (let at = 0; at < x.length; at++) x[at] = shifted[at] = x[at] + y[at]
      const length = separation(shifted, labels, i, j)
      for (let row = 0; length > limit && row < x.length; row += labels) {
        const pull = (((length - limit) / 2) * (shifted[row + i] - shifted[row + j])) / length
        x[row + i] -= pull
        x[row + j] += pull
      }
      for (let at = 0; at < x.length; at++) {
        moved = Math.max(moved, Math.abs(shifted[at] - x[at] - y[at]))
        y[at] = shifted[at] - x[at]
      }
    }
  }
  return chunks(x, labels).flatMap((row) => row.map((value) => value - sum(row) / labels))
}

/** The envelope's Ψ(z), by the paper's gradient projection. It converges from below. */
export function envelopeNorm(z: Vector, metric: Metric): number {
  const length = norm(z)
  if (length === 0) return 0
  const step = (8 * Math.max(...metric.distances)) / length
  let v: Vector = new Float64Array(z.length)
  for (let left = 2000; left > 0; left--) {
    const before = dot(z, v)
    v = ontoEnvelope(addScaled(v, step, z), metric, 1)
    if (dot(z, v) - before < 1e-11) break
  }
  return dot(z, v)
}
