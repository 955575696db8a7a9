import { createDocument } from '../create.ts'
import type { Document } from '../document.ts'
import { draw, imageOfIndices, namedLabels, PRIMARIES } from './draw.ts'
import { withNoise } from './noise.ts'

const PAPER_SIZE = 256
/** With Potts this makes λA = 1.6·I, the weight that the paper's a priori bound of 256.8476 implies. */
const PAPER_LAMBDA = 2.2627
const LABELS = namedLabels({ Background: [1, 1, 1], ...PRIMARIES })

/** A disc, a diamond and a triangle, as the label indices 1 to 3 on a background of 0. */
export function fourColorsTruth(size: number): Uint8Array {
  return draw(size, size, (x, y) => {
    if (Math.hypot(x - 0.3, y - 0.3) < 0.2) return 1
    if (Math.abs(x - 0.72) + Math.abs(y - 0.34) < 0.22) return 2
    return y < 0.9 && Math.abs(x - 0.5) < y - 0.55 ? 3 : 0
  })
}

/** White, red, green and blue regions under noise of σ = 1. */
export function noisyRegions(truth: Uint8Array, width: number, seed: number): Document {
  const clean = imageOfIndices(truth, width, LABELS)
  const image = { ...clean, samples: withNoise(clean.samples, 1, seed) }
  return createDocument('four-colours.png', image, 'colors', LABELS)
}

/** λ grows with the size, which keeps the result's structure. */
export function fourColors(size: number = PAPER_SIZE): Document {
  return { ...noisyRegions(fourColorsTruth(size), size, 0), lambda: (PAPER_LAMBDA * size) / PAPER_SIZE }
}
