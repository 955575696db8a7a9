import sharp from 'sharp'

export interface LabelPicture {
  readonly width: number
  readonly height: number
  /** One number for each pixel's colour, as an image viewer shows it. */
  readonly colors: Uint32Array
}

/** Decodes with libvips, so that our own reader cannot hide a fault of our writer. */
export async function readLabelPng(bytes: Buffer): Promise<LabelPicture> {
  const { data, info } = await sharp(bytes)
    .toColorspace('srgb')
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true })
  return { width: info.width, height: info.height, colors: new Uint32Array(Uint8Array.from(data).buffer) }
}

export function shareEqual(a: Uint32Array, b: Uint32Array): number {
  return a.filter((color, pixel) => color === b[pixel]).length / a.length
}
