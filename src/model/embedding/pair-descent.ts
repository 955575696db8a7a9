import type { Metric } from '../metric.ts'
import { minimize } from './lbfgs.ts'
import type { Points } from './points.ts'

/** A loss on the squared distances of all pairs. It writes its derivative by each of them to `slopes`. */
export type PairLoss = (squares: Float64Array, slopes: Float64Array) => number

/** A descent stops at the first limit that it meets. Neither is a time, so every machine gives the same result. */
export interface Limits {
  readonly evaluations: number
  /** Evaluations times pairs times dimensions. */
  readonly work: number
}

/** What a loss spends on one pair, as a number of dimensions. */
const LOSS_WORK = 8

/** The distances below the diagonal, row by row: the order of all arrays of pairs. */
export function pairDistances({ labels, distances }: Metric): Float64Array {
  return distances.filter((_, at) => at % labels < Math.floor(at / labels))
}

export function pairSquares(
  { count, dimensions, coordinates }: Points,
  squares: Float64Array = new Float64Array((count * (count - 1)) / 2),
): Float64Array {
  let pair = 0
  for (let a = 0; a < coordinates.length; a += dimensions) {
    for (let b = 0; b < a; b += dimensions) {
      let square = 0
      for (let k = 0; k < dimensions; k++) {
        const difference = coordinates[a + k] - coordinates[b + k]
        square += difference * difference
      }
      squares[pair++] = square
    }
  }
  return squares
}

function writeGradient(
  { dimensions, coordinates }: Points,
  slopes: Float64Array,
  gradient: Float64Array,
): void {
  gradient.fill(0)
  let pair = 0
  for (let a = 0; a < coordinates.length; a += dimensions) {
    for (let b = 0; b < a; b += dimensions) {
      const slope = 2 * slopes[pair++]
      if (slope === 0) continue
      for (let k = 0; k < dimensions; k++) {
        const force = slope * (coordinates[a + k] - coordinates[b + k])
        gradient[a + k] += force
        gradient[b + k] -= force
      }
    }
  }
}

/** Moves the points to lower the loss. */
export function descend(start: Points, loss: PairLoss, limits: Limits): Points {
  const squares = pairSquares(start)
  const slopes = new Float64Array(squares.length)
  const affordable = limits.work / (squares.length * (start.dimensions + LOSS_WORK))
  const objective = (coordinates: Float64Array, gradient: Float64Array): number => {
    const points = { ...start, coordinates }
    const value = loss(pairSquares(points, squares), slopes)
    writeGradient(points, slopes, gradient)
    return value
  }
  return {
    ...start,
    coordinates: minimize(objective, start.coordinates, Math.min(limits.evaluations, affordable)),
  }
}
