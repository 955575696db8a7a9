import type { Seeds, Size, WorkingImage } from '../working-image.ts'
import { densityCosts, thinned, toChances } from './chances.ts'
import { paletteOf } from './palette.ts'
import { pointsWon, withStrokes } from './self-training.ts'

const MOST_EXAMPLES = 128
const STROKE_EXAMPLES = 48
const SAMPLE = 4099
/** The kernel's radius, in the palette's steps. */
const RADIUS = 5
/** A stroke with fewer pixels may miss most of a texture's colours, so its surroundings are judged with it. */
const ENOUGH_PIXELS = 600
const SURROUNDINGS = 4

/** palette entries × labels: the probability of each label, from colour alone. */
export function colorChances(image: WorkingImage, seeds: Seeds): Float32Array {
  const palette = paletteOf(image)
  const examples = seeds.map((pixels) =>
    thinned(pixels, MOST_EXAMPLES).map((pixel) => palette.entryOfPixel[pixel]),
  )
  return toChances(densityCosts(palette, examples, RADIUS), seeds.length, 1)
}

/** The same again, with examples from all over the image: a stroke shows only a part of its label's colours. */
export function retrainedChances(image: WorkingImage, seeds: Seeds, chances: Float32Array): Float32Array {
  const palette = paletteOf(image)
  const labels = seeds.length
  const sample = thinned(palette.entryOfPixel, SAMPLE)
  const sampled = new Float32Array(sample.length * labels)
  sample.forEach((entry, at) =>
    sampled.set(chances.subarray(entry * labels, (entry + 1) * labels), at * labels),
  )
  const examples = pointsWon(sampled, labels).map((points, label) => {
    const found = points.map((point) => sample[point]).toSorted((a, b) => a - b)
    const stroked = seeds[label].map((pixel) => palette.entryOfPixel[pixel])
    return withStrokes(found, stroked, MOST_EXAMPLES, STROKE_EXAMPLES)
  })
  return toChances(densityCosts(palette, examples, RADIUS), labels, 1)
}

function widened(pixels: Int32Array, { width, height }: Size): Int32Array {
  if (pixels.length >= ENOUGH_PIXELS) return pixels
  const near = new Set<number>()
  for (const pixel of pixels) {
    const [column, row] = [pixel % width, Math.floor(pixel / width)]
    for (let y = Math.max(row - SURROUNDINGS, 0); y <= Math.min(row + SURROUNDINGS, height - 1); y++) {
      for (let x = Math.max(column - SURROUNDINGS, 0); x <= Math.min(column + SURROUNDINGS, width - 1); x++) {
        near.add(y * width + x)
      }
    }
  }
  return Int32Array.from(near)
}

/**
 * How often colour mistakes the two most alike labels for each other on their strokes: 0 for never, ½ for a guess.
 * The mean is geometric, because a small object's surroundings rightly look like the background, but not the reverse.
 */
export function colorConfusion(image: WorkingImage, seeds: Seeds, chances: Float32Array): number {
  const { entryOfPixel } = paletteOf(image)
  const labels = seeds.length
  const mistakes = seeds.map((pixels, label) => {
    const tested = thinned(widened(pixels, image), SAMPLE)
    const rates = new Float64Array(labels)
    for (const pixel of tested) {
      const start = entryOfPixel[pixel] * labels
      for (let other = 0; other < labels; other++) {
        const odds = (chances[start + other] / chances[start + label]) ** 2
        if (other !== label) rates[other] += odds / (1 + odds) / tested.length
      }
    }
    return rates
  })
  return Math.sqrt(
    Math.max(
      ...mistakes.map((rates, label) =>
        Math.max(...rates.map((rate, other) => rate * mistakes[other][label])),
      ),
    ),
  )
}
