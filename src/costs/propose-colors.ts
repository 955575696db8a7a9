import { fullScale, type Image } from '../document/image.ts'
import type { Rgb } from '../model/color.ts'
import { assertLabelCount } from '../model/problem.ts'
import { colorDistance, kMedians, type PackedColor } from './k-medians.ts'
import { greyOf } from './level-costs.ts'

const SAMPLE_SIZE = 8192

/** A linear congruential generator on [0, 1), so that every run and every machine draws the same. */
function seededRandom(): () => number {
  let state = 1
  return () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0
    return state / 2 ** 32
  }
}

function packedColorAt(image: Image, pixel: number): PackedColor {
  const { samples, channels } = image
  const scale = 255 / fullScale(image)
  const red = Math.round(samples[pixel * channels] * scale)
  if (channels === 1) return red * 0x010101
  return (
    (red << 16) |
    (Math.round(samples[3 * pixel + 1] * scale) << 8) |
    Math.round(samples[3 * pixel + 2] * scale)
  )
}

function unpack(color: PackedColor): Rgb {
  return [(color >> 16) / 255, ((color >> 8) & 255) / 255, (color & 255) / 255]
}

function visibleCount({ width, height, alpha }: Image): number {
  if (!alpha) return width * height
  let count = 0
  for (let pixel = 0; pixel < alpha.length; pixel++) if (alpha[pixel] !== 0) count++
  return count
}

/** One pixel from each run of visible pixels, at a random place, so that stripes cannot hide from the sample. */
function sampleColors(image: Image, random: () => number): Map<PackedColor, number> {
  const { alpha } = image
  const visible = visibleCount(image)
  const run = Math.ceil(visible / SAMPLE_SIZE)
  const counts = new Map<PackedColor, number>()
  for (let start = 0, pixel = -1, passed = 0; start < visible; start += run) {
    const rank = start + Math.floor(random() * Math.min(run, visible - start))
    if (!alpha) pixel = rank
    else while (passed <= rank) if (alpha[++pixel] !== 0) passed++
    const color = packedColorAt(image, pixel)
    counts.set(color, (counts.get(color) ?? 0) + 1)
  }
  return counts
}

/** A nearly flat image can have marks that are too small for the sample to meet. */
function addRareColors(image: Image, counts: Map<PackedColor, number>): void {
  const pixels = image.width * image.height
  for (let pixel = 0, previous = -1; pixel < pixels && counts.size < SAMPLE_SIZE; pixel++) {
    if (image.alpha?.[pixel] === 0) continue
    const color = packedColorAt(image, pixel)
    if (color !== previous && !counts.has(color)) counts.set(color, 1)
    previous = color
  }
}

/** Fills up with colours as far as possible from those chosen, so that they take no pixels from them. */
function addSpareColors(chosen: PackedColor[], count: number): void {
  const steps = [0, 43, 85, 128, 170, 213, 255]
  const spares = chosen.every((color) => color === (color & 255) * 0x010101)
    ? Array.from({ length: 256 }, (_, grey) => grey * 0x010101)
    : steps.flatMap((red) => steps.flatMap((green) => steps.map((blue) => (red << 16) | (green << 8) | blue)))
  let gaps = spares.map((spare) => Math.min(...chosen.map((color) => colorDistance(color, spare))))
  while (chosen.length < count) {
    const farthest = spares[gaps.indexOf(Math.max(...gaps))]
    chosen.push(farthest)
    gaps = gaps.map((gap, at) => Math.min(gap, colorDistance(farthest, spares[at])))
  }
}

/**
 * `count` distinct colours that keep the image's ℓ1 cost low, from dark to light, the same on every run.
 * Each can be written exactly as #rrggbb.
 */
export function proposeColors(image: Image, count: number): Rgb[] {
  assertLabelCount(count)
  const random = seededRandom()
  const counts = sampleColors(image, random)
  if (counts.size < count) addRareColors(image, counts)
  const sample = { colors: Int32Array.from(counts.keys()), counts: Int32Array.from(counts.values()) }
  const chosen = kMedians(sample, count, random)
  if (chosen.length < count) addSpareColors(chosen, count)
  return chosen.map(unpack).toSorted((a, b) => greyOf(...a) - greyOf(...b))
}
