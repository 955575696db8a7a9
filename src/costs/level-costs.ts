import { fullScale, type Image } from '../document/image.ts'
import { allocateCosts } from './allocate.ts'

/** Rec. 601 luma, as in JPEG and Pillow, arranged so that a grey keeps its value exactly. */
export function greyOf(red: number, green: number, blue: number): number {
  return green + 0.299 * (red - green) + 0.114 * (blue - green)
}

/** |grey − level| for each pixel and level, on [0, 1]. */
export function levelCosts(image: Image, levels: readonly number[]): Float32Array {
  const { samples, channels, alpha } = image
  const [pixels, labels, white] = [image.width * image.height, levels.length, fullScale(image)]
  const targets = Float64Array.from(levels)
  const costs = allocateCosts(pixels, labels)
  for (let pixel = 0; pixel < pixels; pixel++) {
    if (alpha?.[pixel] === 0) continue
    const at = pixel * channels
    const grey =
      (channels === 3 ? greyOf(samples[at], samples[at + 1], samples[at + 2]) : samples[at]) / white
    for (let label = 0; label < labels; label++)
      costs[pixel * labels + label] = Math.abs(grey - targets[label])
  }
  return costs
}
