import type { Size } from '../../../document/size.ts'
import { coarser, pooled, spread } from './cells.ts'
import { divideBy, factorOf } from './gaussian.ts'

const SIDE = 4
const TERMS = 5
const ROUNDS = 4
/** A little of the slope stays, for images in which it is all that tells the labels apart. */
const REMOVED = 0.9
/** In fewer cells than this, slopes are objects and not light. */
const FEWEST_CELLS = 256

/** Solves weighted least squares for rows of TERMS factors and one target. */
function fit(rows: Float64Array, weightOf: (start: number) => number): Float64Array {
  const [covariance, moments] = [new Float64Array(TERMS * TERMS), new Float64Array(TERMS)]
  for (let start = 0; start < rows.length; start += TERMS + 1) {
    const weight = weightOf(start)
    for (let i = 0; i < TERMS; i++) {
      moments[i] += weight * rows[start + i] * rows[start + TERMS]
      for (let j = 0; j <= i; j++) covariance[i * TERMS + j] += weight * rows[start + i] * rows[start + j]
    }
  }
  const factor = factorOf({ mean: moments, covariance }, 1e-6)
  divideBy(factor, moments)
  return moments.map((_, term) => {
    const unit = new Float64Array(TERMS).fill(1, term, term + 1)
    divideBy(factor, unit)
    return unit.reduce((sum, value, i) => sum + value * moments[i], 0)
  })
}

/**
 * Lightness without the slow slope of uneven light. The slope is a quadratic, fitted to the small steps between
 * neighbouring cells. Large steps are the edges of things, so two flat regions keep their difference.
 */
export function evenlyLit(lightness: Float32Array, size: Size): Float32Array {
  const { width, height } = coarser(size, SIDE)
  if (width * height < FEWEST_CELLS) return lightness
  const cells = pooled(lightness, size, SIDE)
  const across = (cell: number): number => ((cell % width) + 0.5) / width - 0.5
  const down = (cell: number): number => (Math.floor(cell / width) + 0.5) / height - 0.5
  const steps: number[] = []
  for (let cell = 0; cell < cells.length - width; cell++) {
    if (cell % width === width - 1) continue
    const [x, y] = [across(cell), down(cell)]
    steps.push(1 / width, 0, (2 * x) / width, y / width, 0, cells[cell + 1] - cells[cell])
    steps.push(0, 1 / height, 0, x / height, (2 * y) / height, cells[cell + width] - cells[cell])
  }
  const rows = Float64Array.from(steps)
  const sizes = new Float32Array(rows.length / (TERMS + 1)).map((_, row) =>
    Math.abs(rows[row * (TERMS + 1) + TERMS]),
  )
  const usual = 2 * (sizes.toSorted()[sizes.length >> 1] ?? 0) + 1e-3
  let slope: Float64Array = new Float64Array(TERMS)
  for (let round = 0; round < ROUNDS; round++) {
    const last = slope
    slope = fit(rows, (start) => {
      let miss = rows[start + TERMS]
      for (let i = 0; i < TERMS; i++) miss -= last[i] * rows[start + i]
      return 1 / (1 + (miss / usual) ** 2) ** 2
    })
  }
  const light = cells.map((_, cell) => {
    const [x, y] = [across(cell), down(cell)]
    return x * (slope[0] + slope[2] * x + slope[3] * y) + y * (slope[1] + slope[4] * y)
  })
  return spread(light, size, SIDE).map((value, pixel) => lightness[pixel] - REMOVED * value)
}
