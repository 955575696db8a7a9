import type { Image } from '../../document/image.ts'
import { hasSignature } from '../bytes.ts'
import { unreadable } from '../unreadable.ts'
import { assertPage } from './pages.ts'
import { imageOf, type Raster } from './raster.ts'

type Decoder = (bytes: Uint8Array, name: string, page: number) => Raster | Promise<Raster>

export interface DecodeOptions {
  /** Which page of a multi-page TIFF, from 1. */
  readonly page?: number
}

interface Format {
  readonly name: string
  readonly matches: (bytes: Uint8Array) => boolean
  readonly lossy?: boolean
  /** Absent for a format that is recognised only so that the message can name it. */
  readonly load?: () => Promise<Decoder>
  /** Absent for a format that has one page. */
  readonly countPages?: (bytes: Uint8Array, name: string) => Promise<number>
}

function signedAt(offset: number, ...signatures: string[]): Format['matches'] {
  return (bytes) => signatures.some((signature) => hasSignature(bytes, signature, offset))
}

export const isTiff = signedAt(0, 'II*\0', 'MM\0*', 'II+\0', 'MM\0+')

const FORMATS: readonly Format[] = [
  { name: 'PNG', matches: signedAt(0, '\x89PNG'), load: async () => (await import('./png.ts')).decodePng },
  {
    name: 'JPEG',
    lossy: true,
    matches: signedAt(0, '\xff\xd8\xff'),
    load: async () => (await import('./jpeg.ts')).decodeJpeg,
  },
  { name: 'WebP', matches: signedAt(8, 'WEBP') },
  { name: 'GIF', matches: signedAt(0, 'GIF87a', 'GIF89a') },
  {
    name: 'TIFF',
    matches: isTiff,
    load: async () => (await import('./tiff.ts')).decodeTiff,
    countPages: async (bytes, name) => (await import('./tiff.ts')).countTiffPages(bytes, name),
  },
  { name: 'AVIF', matches: signedAt(4, 'ftypavif', 'ftypavis') },
  { name: 'HEIC', matches: signedAt(4, 'ftypheic', 'ftypheix', 'ftyphevc', 'ftypmif1') },
  { name: 'PDF', matches: signedAt(0, '%PDF-') },
]

const READABLE = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(
  FORMATS.filter(({ load }) => load).map(({ name }) => name),
)

export function isLossy(bytes: Uint8Array): boolean {
  return FORMATS.some(({ lossy, matches }) => lossy && matches(bytes))
}

/** Decodes no pixels. */
export async function countPages(bytes: Uint8Array, name: string): Promise<number> {
  return (await FORMATS.find(({ matches }) => matches(bytes))?.countPages?.(bytes, name)) ?? 1
}

/** Recognises the format by content. `name` is only for messages. */
export async function decodeRaster(
  bytes: Uint8Array,
  name: string,
  { page = 1 }: DecodeOptions = {},
): Promise<Raster> {
  if (bytes.length === 0) throw unreadable(name, 'the file is empty')
  const format = FORMATS.find(({ matches }) => matches(bytes))
  if (!format) throw unreadable(name, `it is not a ${READABLE} image`)
  if (!format.load) throw unreadable(name, `${format.name} files are not supported. Save it as ${READABLE}`)
  if (!format.countPages) assertPage(page, 1, name)
  const decode = await format.load()
  return decode(bytes, name, page)
}

export async function decodeImage(bytes: Uint8Array, name: string, options?: DecodeOptions): Promise<Image> {
  return imageOf(await decodeRaster(bytes, name, options))
}
