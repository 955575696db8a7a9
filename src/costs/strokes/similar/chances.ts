import type { Points } from './gaussian.ts'

/** At most `most` of the items, evenly spaced. */
export function thinned(items: ArrayLike<number>, most: number): Int32Array {
  const length = Math.min(items.length, most)
  return Int32Array.from({ length }, (_, at) => items[Math.floor(((at + 0.5) * items.length) / length)])
}

/** Turns costs into probabilities that go as exp(−sharpness × cost), in place. */
export function toChances(costs: Float32Array, labels: number, sharpness: number): Float32Array {
  for (let start = 0; start < costs.length; start += labels) {
    const end = start + labels
    let least = Infinity
    let sum = 0
    for (let at = start; at < end; at++) least = Math.min(least, costs[at])
    for (let at = start; at < end; at++) sum += costs[at] = Math.exp(sharpness * (least - costs[at]))
    for (let at = start; at < end; at++) costs[at] /= sum
  }
  return costs
}

/**
 * points × labels: −log of a kernel density around each label's examples. The kernel's tail is a power of the
 * distance, so a point that is far from all examples leans only a little to the nearest. `judged` picks some of the points.
 */
export function densityCosts(
  points: Points,
  examples: readonly Int32Array[],
  radius: number,
  judged?: Int32Array,
): Float32Array {
  const { values, dimensions } = points
  const count = judged?.length ?? values.length / dimensions
  const costs = new Float32Array(count * examples.length)
  for (let point = 0, to = 0; point < count; point++) {
    const start = (judged ? judged[point] : point) * dimensions
    for (const own of examples) {
      let density = 0
      for (let example = 0; example < own.length; example++) {
        let squares = radius * radius
        for (let i = 0, at = own[example] * dimensions; i < dimensions; i++) {
          const difference = values[start + i] - values[at + i]
          squares += difference * difference
        }
        density += 1 / (squares * squares)
      }
      costs[to++] = -Math.log(density / own.length)
    }
  }
  return costs
}
