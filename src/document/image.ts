import type { Rgb } from '../model/color.ts'

/** An upright image, with its stored values and no colour management. */
export interface Image {
  readonly width: number
  readonly height: number
  readonly channels: 1 | 3
  /** height × width × channels. Bytes run from 0 to 255; deeper data is scaled to floats from 0 to 1. */
  readonly samples: Uint8Array | Float32Array
  /** For floats from a file: the stored values that 0 and 1 stand for. */
  readonly storedRange?: readonly [low: number, high: number]
  /** One byte for each pixel, or null when all are opaque. A pixel with 0 has no data term. */
  readonly alpha: Uint8Array | null
}

/** The sample value of white. */
export function fullScale(image: Image): number {
  return image.samples instanceof Uint8Array ? 255 : 1
}

export function colorAt(image: Image, pixel: number): Rgb {
  const { samples, channels } = image
  const [at, step, white] = [pixel * channels, channels === 3 ? 1 : 0, fullScale(image)]
  return [samples[at] / white, samples[at + step] / white, samples[at + 2 * step] / white]
}
