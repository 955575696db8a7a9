import type { Size } from '../../../document/size.ts'
import { remembered, type WorkingImage } from '../working-image.ts'
import { smoothed } from './smooth.ts'
import { coarser } from './cells.ts'
import { thinned } from './chances.ts'
import { CELL, filterResponses } from './filter-bank.ts'
import { divideBy, factorOf, fitGaussian, type Points } from './gaussian.ts'

/** Windows, in cells. */
const [NARROW, WIDE] = [0.8, 2.5]
const [NEAR, FAR] = [1.5, 4]
const SAMPLE = 5003
const RIDGE = 1e-4

/** Each cell's texture, in units of how much a texture varies within itself. */
export interface Texture extends Size {
  /** Noisy, but sharp at boundaries. */
  readonly narrow: Points
  /** Steady enough for a single stroke to stand for its texture. */
  readonly wide: Points
}

function varies(plane: Float32Array): boolean {
  return plane.some((value) => Math.abs(value - plane[0]) > 1e-2)
}

export const textureOf: (image: WorkingImage) => Texture = remembered((image: WorkingImage): Texture => {
  const size = coarser(image, CELL)
  const planes = filterResponses(image).filter((plane, index) => index === 0 || varies(plane))
  const dimensions = planes.length
  const responses = new Float32Array(size.width * size.height * dimensions)
  planes.forEach((plane, index) => {
    for (let cell = 0; cell < plane.length; cell++) responses[cell * dimensions + index] = plane[cell]
  })

  // Nearby cells mostly share a texture, so their differences show what to ignore before there is any stroke.
  const [near, far] = [smoothed(responses, size, NEAR), smoothed(responses, size, FAR)]
  for (let at = 0; at < near.length; at++) near[at] -= far[at]
  const sample = thinned(Int32Array.from(planes[0].keys()), SAMPLE)
  const factor = factorOf(fitGaussian({ values: near, dimensions }, sample), RIDGE)
  for (let at = 0; at < responses.length; at += dimensions)
    divideBy(factor, responses.subarray(at, at + dimensions))

  const window = (sigma: number): Points => ({ values: smoothed(responses, size, sigma), dimensions })
  return { ...size, narrow: window(NARROW), wide: window(WIDE) }
})
