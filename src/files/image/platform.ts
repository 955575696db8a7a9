import type Sharp from 'sharp'
import { messageOf } from '../../model/errors.ts'
import { MAX_PIXELS } from '../limits.ts'
import { unreadable } from '../unreadable.ts'
import { decodeInBrowser } from './browser.ts'
import type { Raster } from './raster.ts'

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

/** Decoders differ in the colour that they give to a fully transparent pixel. */
function blackWhereClear(raster: Raster): Raster {
  const { channels, samples } = raster
  if (channels % 2 === 1) return raster
  for (let at = channels - 1; at < samples.length; at += channels) {
    if (samples[at] === 0) for (let c = 1; c < channels; c++) samples[at - c] = 0
  }
  return raster
}

/** Upright stored values, by the browser's decoder in a page or worker and by sharp in Node. */
export async function decodeOnPlatform(bytes: Uint8Array, name: string, format: string): Promise<Raster> {
  const inBrowser = typeof createImageBitmap === 'function' && typeof OffscreenCanvas === 'function'
  const sharp = inBrowser ? null : await loadSharp(name)
  try {
    return blackWhereClear(await (sharp ? decodeWithSharp(sharp, bytes) : decodeInBrowser(bytes)))
  } catch (error) {
    const detail = messageOf(error)
      .split('\n')[0]
      .replace(/[.:\s]+$/, '')
    throw unreadable(name, `the ${format} is damaged or of a kind that cannot be decoded (${detail})`)
  }
}
