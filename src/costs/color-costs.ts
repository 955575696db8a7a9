import { fullScale, type Image } from '../document/image.ts'
import type { Rgb } from '../model/color.ts'
import { allocateCosts } from './allocate.ts'

/** The paper's data term: the ℓ1 distance in RGB, on [0, 1], from each pixel to each colour. */
export function colorCosts(image: Image, colors: readonly Rgb[]): Float32Array {
  const { samples, channels, alpha } = image
  const [pixels, labels] = [image.width * image.height, colors.length]
  const [white, step] = [fullScale(image), channels === 3 ? 1 : 0]
  const targets = Float64Array.from(colors.flat())
  const costs = allocateCosts(pixels, labels)
  for (let pixel = 0; pixel < pixels; pixel++) {
    if (alpha?.[pixel] === 0) continue
    const red = samples[pixel * channels] / white
    const green = samples[pixel * channels + step] / white
    const blue = samples[pixel * channels + 2 * step] / white
    for (let at = pixel * labels, target = 0; target < targets.length; at++, target += 3) {
      costs[at] =
        Math.abs(red - targets[target]) +
        Math.abs(green - targets[target + 1]) +
        Math.abs(blue - targets[target + 2])
    }
  }
  return costs
}
