import type { Directory } from './directories.ts'
import { damaged, unsupported } from './fault.ts'
import { JPEG, type Layout } from './layout.ts'
import type { Photometric, TiffPage, TiffSamples } from './types.ts'

const YCBCR = 6
const PREMULTIPLIED_ALPHA = 1
const STRAIGHT_ALPHA = 2

const PHOTOMETRICS: Partial<Record<number, Photometric>> = {
  0: 'white-is-zero',
  1: 'black-is-zero',
  2: 'rgb',
  3: 'palette',
  4: 'black-is-zero',
  5: 'cmyk',
  [YCBCR]: 'rgb',
}

export function colorChannels(photometric: Photometric): number {
  return photometric === 'cmyk' ? 4 : photometric === 'rgb' ? 3 : 1
}

/** The file has all reds, then all greens, then all blues, in 16 bits. Some writers put plain bytes there. */
function paletteOf(directory: Directory, { depth, kind }: Layout): Uint8Array {
  if (depth > 16 || kind !== 'unsigned') throw unsupported(`a palette for ${depth}-bit ${kind} samples`)
  const map = directory.numbers('ColorMap', 3 * 65_536)
  const entries = Math.floor(map.length / 3)
  if (entries < 2 ** depth) throw damaged('its palette is missing or too short')
  const shift = map.some((value) => value > 255) ? 8 : 0
  return Uint8Array.from({ length: 4 * entries }, (_, at) =>
    at % 4 === 3 ? 255 : map[(at % 4) * entries + (at >> 2)] >> shift,
  )
}

export function isYcbcr(directory: Directory): boolean {
  return directory.number('PhotometricInterpretation', 1) === YCBCR
}

/** Whether YCbCr is still to be converted after decompression. JPEG's decoder does it for interleaved channels. */
export function keepsYcbcr(directory: Directory, layout: Layout): boolean {
  if (!isYcbcr(directory) || layout.channels < 3) return false
  if (layout.compression === JPEG && layout.blockChannels === 3) return false
  const [across = 2, down = 2] = directory.numbers('YCbCrSubSampling', 2)
  if (across !== 1 || down !== 1 || layout.depth !== 8) throw unsupported('subsampled or deep YCbCr')
  return true
}

/** In place, for bytes, with JPEG's coefficients, which are TIFF's default. */
export function ycbcrToRgb(samples: TiffSamples, channels: number): void {
  const clamped = new Uint8ClampedArray(samples.buffer)
  for (let at = 0; at < clamped.length; at += channels) {
    const [luma, blue, red] = [clamped[at], clamped[at + 1] - 128, clamped[at + 2] - 128]
    clamped[at] = luma + 1.402 * red
    clamped[at + 1] = luma - 0.344_136 * blue - 0.714_136 * red
    clamped[at + 2] = luma + 1.772 * blue
  }
}

type Colors = Pick<TiffPage, 'photometric' | 'palette' | 'hasAlpha' | 'premultiplied'>

export function colorsOf(directory: Directory, layout: Layout): Colors {
  const { channels } = layout
  const stated = PHOTOMETRICS[directory.number('PhotometricInterpretation', 1)] ?? 'other'
  const photometric = channels < colorChannels(stated) ? 'black-is-zero' : stated
  // Old writers give RGBA, or grey and alpha, without saying so.
  const extra = directory.number(
    'ExtraSamples',
    channels === colorChannels(photometric) + 1 ? STRAIGHT_ALPHA : 0,
  )
  const hasAlpha =
    channels > colorChannels(photometric) && [PREMULTIPLIED_ALPHA, STRAIGHT_ALPHA].includes(extra)
  return {
    photometric,
    palette: photometric === 'palette' ? paletteOf(directory, layout) : null,
    hasAlpha,
    premultiplied: hasAlpha && extra === PREMULTIPLIED_ALPHA,
  }
}
