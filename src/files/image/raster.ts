import type { Image } from '../../document/image.ts'

/** Interleaved pixels as a decoder gives them: grey, grey and alpha, RGB or RGBA, over the type's full range. */
export interface Raster {
  readonly width: number
  readonly height: number
  readonly channels: number
  readonly samples: Uint8Array | Uint16Array
  /** When the samples are RGBA from a palette: each pixel's entry. */
  readonly indices?: Uint8Array | Uint16Array
}

/** 65535 / 255: what a byte is multiplied by when it is saved in 16 bits. */
export const BYTE_TO_WORD = 257

function alphaOf({ width, height, channels, samples }: Raster): Uint8Array | null {
  if (channels % 2 === 1) return null
  const unit = samples instanceof Uint8Array ? 1 : BYTE_TO_WORD
  const alpha = new Uint8Array(width * height)
  let opaque = true
  for (let pixel = 0; pixel < alpha.length; pixel++) {
    // Rounded up, so that only a fully transparent pixel loses its data term.
    alpha[pixel] = Math.ceil(samples[(pixel + 1) * channels - 1] / unit)
    if (alpha[pixel] < 255) opaque = false
  }
  return opaque ? null : alpha
}

function isGrey({ channels, samples }: Raster): boolean {
  if (channels < 3) return true
  for (let at = 0; at < samples.length; at += channels) {
    if (samples[at] !== samples[at + 1] || samples[at] !== samples[at + 2]) return false
  }
  return true
}

function firstChannels({ width, height, channels, samples }: Raster, kept: number): Uint8Array | Uint16Array {
  if (kept === channels) return samples
  const colors = new (samples instanceof Uint8Array ? Uint8Array : Uint16Array)(width * height * kept)
  for (let from = 0, to = 0; from < samples.length; from += channels) {
    for (let c = 0; c < kept; c++) colors[to++] = samples[from + c]
  }
  return colors
}

type Samples = Pick<Image, 'samples' | 'storedRange'>

/** Stretches the visible values over [0, 1], all channels alike, so that 12 bits stored in 16 are not black. */
function scaleToOwnRange(words: Uint16Array, channels: number, alpha: Uint8Array | null): Samples {
  let [low, high] = [65_535, 0]
  for (let at = 0; at < words.length; at++) {
    if (alpha?.[Math.floor(at / channels)] === 0) continue
    if (words[at] < low) low = words[at]
    if (words[at] > high) high = words[at]
  }
  if (low >= high) [low, high] = [0, 65_535]
  const scaled = new Float32Array(words.length)
  for (let at = 0; at < words.length; at++)
    scaled[at] = Math.min(1, Math.max(0, (words[at] - low) / (high - low)))
  return { samples: scaled, storedRange: [low, high] }
}

function samplesOf(colors: Uint8Array | Uint16Array, channels: number, alpha: Uint8Array | null): Samples {
  if (colors instanceof Uint8Array) return { samples: colors }
  // 8-bit data that was only saved in 16 bits must give the same result as its original. The low byte holds it.
  if (colors.every((word) => word % BYTE_TO_WORD === 0)) return { samples: new Uint8Array(colors) }
  return scaleToOwnRange(colors, channels, alpha)
}

/** The same picture gives the same image, whether it was saved as grey or RGB, with or without opaque alpha. */
export function imageOf(raster: Raster): Image {
  const channels = isGrey(raster) ? 1 : 3
  const alpha = alphaOf(raster)
  const samples = samplesOf(firstChannels(raster, channels), channels, alpha)
  return { width: raster.width, height: raster.height, channels, ...samples, alpha }
}
