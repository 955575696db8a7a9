import type Sharp from 'sharp'
import { messageOf } from '../../model/errors.ts'
import { MAX_PIXELS } from '../limits.ts'
import { unreadable } from '../unreadable.ts'
import type { Raster } from './raster.ts'

/** Read back in tiles, because a browser's largest canvas is much smaller than its largest image. */
const TILE = 2048

async function decodeInBrowser(bytes: Uint8Array): Promise<Raster> {
  const bitmap = await createImageBitmap(new Blob([new Uint8Array(bytes)]), {
    colorSpaceConversion: 'none',
    premultiplyAlpha: 'none',
  })
  try {
    const { width, height } = bitmap
    const canvas = new OffscreenCanvas(Math.min(width, TILE), Math.min(height, TILE))
    const context = canvas.getContext('2d', { willReadFrequently: true })
    if (!context) throw new Error('the browser gave no canvas')
    context.globalCompositeOperation = 'copy'
    const samples = new Uint8Array(4 * width * height)
    for (let top = 0; top < height; top += TILE) {
      for (let left = 0; left < width; left += TILE) {
        context.drawImage(bitmap, -left, -top)
        const tile = context.getImageData(0, 0, Math.min(TILE, width - left), Math.min(TILE, height - top))
        for (let y = 0; y < tile.height; y++) {
          const row = tile.data.subarray(4 * y * tile.width, 4 * (y + 1) * tile.width)
          samples.set(row, 4 * ((top + y) * width + left))
        }
      }
    }
    return { width, height, channels: 4, samples }
  } finally {
    bitmap.close()
  }
}

/** The plain conversion that browsers use. sharp's own goes through a printer's profile. */
function inksToRgb(inks: Uint8Array): Uint8Array {
  const rgb = new Uint8Array((inks.length / 4) * 3)
  for (let from = 0, to = 0; from < inks.length; from += 4) {
    for (let c = 0; c < 3; c++)
      rgb[to++] = Math.round(((255 - inks[from + c]) * (255 - inks[from + 3])) / 255)
  }
  return rgb
}

async function loadSharp(name: string): Promise<typeof Sharp> {
  // The name is in a variable so that bundlers leave this native module out of web pages.
  const module = 'sharp'
  try {
    const loaded: { default: typeof Sharp } = await import(/* @vite-ignore */ module)
    return loaded.default
  } catch {
    throw unreadable(
      name,
      'its format needs the package "sharp", which does not load. Run "npm install sharp"',
    )
  }
}

async function decodeWithSharp(sharp: typeof Sharp, bytes: Uint8Array): Promise<Raster> {
  // Mere warnings, such as stray bytes between segments, are common in files that every viewer opens.
  const input = sharp(bytes, {
    autoOrient: true,
    ignoreIcc: true,
    failOn: 'error',
    limitInputPixels: MAX_PIXELS,
  })
  const inks = (await input.metadata()).space === 'cmyk'
  if (inks) input.pipelineColourspace('cmyk').toColourspace('cmyk')
  const { data, info } = await input.raw().toBuffer({ resolveWithObject: true })
  // A copy, because memory that sharp owns cannot be transferred to a worker.
  const samples = inks ? inksToRgb(data) : new Uint8Array(data)
  return { width: info.width, height: info.height, channels: inks ? 3 : info.channels, samples }
}

/** Upright stored values, by the browser's decoder in a page or worker and by sharp in Node. */
export async function decodeOnPlatform(bytes: Uint8Array, name: string, format: string): Promise<Raster> {
  const inBrowser = typeof createImageBitmap === 'function' && typeof OffscreenCanvas === 'function'
  const sharp = inBrowser ? null : await loadSharp(name)
  try {
    return await (sharp ? decodeWithSharp(sharp, bytes) : decodeInBrowser(bytes))
  } catch (error) {
    const detail = messageOf(error)
      .split('\n')[0]
      .replace(/[.:\s]+$/, '')
    throw unreadable(name, `the ${format} is damaged or of a kind that cannot be decoded (${detail})`)
  }
}
