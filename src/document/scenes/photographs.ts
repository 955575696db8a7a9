import { parseColor } from '../../model/color.ts'
import { createDocument, greyLevels, labelsFromColors } from '../create.ts'
import type { Document } from '../document.ts'
import { colorAt, type Image } from '../image.ts'
import { marksFromValues } from '../marks.ts'
import { draw } from './draw.ts'
import { withNoise } from './noise.ts'

const COFFEE_COLORS = '220a05 531107 851f0a af2f11 944520 b05a2b c1703c c98958 e79038 daa578 e8c29c f7ebdd'

/** The paper's potential for 64 grey levels is STEP · min(|i − j|, LIMIT). */
export const GREY_POTENTIAL = { levels: 64, limit: 16, step: Math.SQRT2 / 8 } as const
const GREY_LAMBDA = 0.1
const GREY_NOISE = 0.08

/** A photograph with the ℓ1 cost of each of these hexadecimal colours, and Potts. */
export function paletteScene(name: string, photo: Image, colors: string, lambda: number): Document {
  const labels = labelsFromColors(colors.split(' ').map(parseColor))
  return { ...createDocument(name, photo, 'colors', labels), lambda }
}

export function twelveColors(coffee: Image): Document {
  return paletteScene('coffee.png', coffee, COFFEE_COLORS, 0.5)
}

/** A grey photograph under noise, with a block across a hard edge blacked out and masked. */
export function greyRestoration(photo: Image): Document {
  const { width, height } = photo
  const { levels, limit, step } = GREY_POTENTIAL
  const hole = draw(width, height, (x, y) => Number(x > 0.08 && x < 0.26 && y > 0.22 && y < 0.32))
  const clean = Float32Array.from(hole, (_, pixel) => colorAt(photo, pixel)[1])
  const samples = withNoise(clean, GREY_NOISE, 2).map((grey, pixel) => (hole[pixel] ? 0 : grey))
  const image: Image = { width, height, channels: 1, samples, alpha: null }
  return {
    ...createDocument('noisy-camera.png', image, 'levels', labelsFromColors(greyLevels(levels))),
    mask: marksFromValues(hole, width, height),
    potential: { kind: 'truncated', limit },
    lambda: GREY_LAMBDA * step,
  }
}
