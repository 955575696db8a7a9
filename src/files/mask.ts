import type { Marks } from '../document/marks.ts'
import { assertMaskFits, type Size } from '../document/mask.ts'
import { hasSignature } from './bytes.ts'
import { decodeRaster, isLossy } from './image/decode.ts'
import type { Raster } from './image/raster.ts'
import { assertImageSize } from './limits.ts'
import { NEAR_BLACK, thresholdMask, type MaskPicture } from './mask-threshold.ts'
import { readNpy } from './npy.ts'
import { unreadable } from './unreadable.ts'

const LOSSY_NOISE = 16

function arrayPicture(bytes: Uint8Array, name: string): MaskPicture {
  const { shape, data } = readNpy(bytes, name)
  const [height, width, channels = 1] =
    shape.length === 3 && shape[0] === 1 && shape[2] > 4 ? shape.slice(1) : shape
  if (shape.length < 2 || shape.length > 3 || channels < 1 || channels > 4) {
    throw unreadable(name, `a mask must be shaped H×W, but this array's shape is (${shape.join(', ')})`)
  }
  assertImageSize(width, height, name)
  if (!data.every(Number.isFinite)) throw unreadable(name, 'a mask must not hold NaN or infinity')
  return { width, height, channels, samples: data }
}

/**
 * A palette's colours count when they show paint on black or on transparency, because optimisers reorder
 * the entries. Otherwise they are only for display, and the indices count.
 */
function imagePicture(raster: Raster): MaskPicture {
  const { width, height, samples, indices } = raster
  if (!indices) return raster
  const looks = new Map<number, number>()
  for (let pixel = 0, at = 0; pixel < indices.length; pixel++, at += 4) {
    if (looks.has(indices[pixel])) continue
    if (samples[at + 3] === 0) return raster
    looks.set(indices[pixel], Math.max(samples[at], samples[at + 1], samples[at + 2]))
  }
  const onBlack = Math.min(...looks.values()) < NEAR_BLACK * Math.max(...looks.values())
  return onBlack || looks.size === 1 ? raster : { width, height, channels: 1, samples: indices }
}

/** Reads an image or a .npy array as a mask. With `size`, it refuses a mask of any other. */
export async function decodeMask(bytes: Uint8Array, name: string, size?: Size): Promise<Marks> {
  const picture = hasSignature(bytes, '\x93NUMPY')
    ? arrayPicture(bytes, name)
    : imagePicture(await decodeRaster(bytes, name))
  if (size) assertMaskFits(picture, size, `The mask "${name}"`)
  return thresholdMask(picture, isLossy(bytes) ? LOSSY_NOISE : 0)
}
