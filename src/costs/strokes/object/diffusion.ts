import type { Graph } from './graph.ts'

const MOST_STEPS = 150
const TOLERANCE = 1e-4

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0
  for (let node = 0; node < a.length; node++) sum += a[node] * b[node]
  return sum
}

/** Solves (Laplacian + diag(hold)) x = source, by conjugate gradients. */
export function diffuse(
  { nodes, from, to }: Graph,
  weights: Float32Array,
  hold: Float32Array,
  source: Float32Array,
): Float32Array {
  const diagonal = Float64Array.from(hold)
  for (let edge = 0; edge < from.length; edge++) {
    diagonal[from[edge]] += weights[edge]
    diagonal[to[edge]] += weights[edge]
  }
  const [solution, direction, image, scaled] = [0, 1, 2, 3].map(() => new Float64Array(nodes))
  const residual = Float64Array.from(source)
  for (let step = 0, previous = Infinity, first = 0; step < MOST_STEPS; step++) {
    for (let node = 0; node < nodes; node++) scaled[node] = residual[node] / diagonal[node]
    const size = dot(residual, scaled)
    first ||= size
    if (size <= TOLERANCE ** 2 * first) break
    for (let node = 0; node < nodes; node++) {
      direction[node] = scaled[node] + (size / previous) * direction[node]
      image[node] = diagonal[node] * direction[node]
    }
    for (let edge = 0; edge < from.length; edge++) {
      image[from[edge]] -= weights[edge] * direction[to[edge]]
      image[to[edge]] -= weights[edge] * direction[from[edge]]
    }
    const length = size / dot(direction, image)
    for (let node = 0; node < nodes; node++) {
      solution[node] += length * direction[node]
      residual[node] -= length * image[node]
    }
    previous = size
  }
  return Float32Array.from(solution).map((value) => Math.max(value, 0))
}
