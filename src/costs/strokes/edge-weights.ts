import type { Image } from '../../document/image.ts'
import { remembered } from './working-image.ts'

/** Even the strongest edge costs something, or boundaries would wander through texture. */
const FLOOR = 0.03

function gradientLengths({ width, height, channels, samples }: Image): Float32Array {
  const lengths = new Float32Array(width * height)
  for (let y = 0, pixel = 0; y < height; y++) {
    const down = y < height - 1 ? width * channels : 0
    for (let x = 0; x < width; x++, pixel++) {
      const right = x < width - 1 ? channels : 0
      let square = 0
      for (let at = pixel * channels, end = at + channels; at < end; at++) {
        square += (samples[at + right] - samples[at]) ** 2 + (samples[at + down] - samples[at]) ** 2
      }
      lengths[pixel] = Math.sqrt(square)
    }
  }
  return lengths
}

/** Boundary weights that are low on the image's edges: FLOOR + exp(−|∇I| / mean |∇I|). */
export const edgeWeightsOf: (image: Image) => Float32Array = remembered((image: Image) => {
  const weights = gradientLengths(image)
  let total = 0
  for (let pixel = 0; pixel < weights.length; pixel++) total += weights[pixel]
  const steepness = total > 0 ? weights.length / total : 0
  for (let pixel = 0; pixel < weights.length; pixel++)
    weights[pixel] = FLOOR + Math.exp(-steepness * weights[pixel])
  return weights
})
