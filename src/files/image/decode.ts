import type { Image } from '../../document/image.ts'
import { hasSignature } from '../bytes.ts'
import { unreadable } from '../unreadable.ts'
import { imageOf, type Raster } from './raster.ts'

type Decoder = (bytes: Uint8Array, name: string) => Raster | Promise<Raster>

interface Format {
  readonly name: string
  readonly matches: (bytes: Uint8Array) => boolean
  readonly lossy?: boolean
  /** Absent for a format that is recognised only so that the message can name it. */
  readonly load?: () => Promise<Decoder>
}

function signedAt(offset: number, ...signatures: string[]): Format['matches'] {
  return (bytes) => signatures.some((signature) => hasSignature(bytes, signature, offset))
}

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
  { name: 'TIFF', matches: signedAt(0, 'II*\0', 'MM\0*', 'II+\0', 'MM\0+') },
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

/** Recognises the format by content. `name` is only for messages. */
export async function decodeRaster(bytes: Uint8Array, name: string): Promise<Raster> {
  if (bytes.length === 0) throw unreadable(name, 'the file is empty')
  const format = FORMATS.find(({ matches }) => matches(bytes))
  if (!format) throw unreadable(name, `it is not a ${READABLE} image`)
  if (!format.load) throw unreadable(name, `${format.name} files are not supported. Save it as ${READABLE}`)
  const decode = await format.load()
  return decode(bytes, name)
}

export async function decodeImage(bytes: Uint8Array, name: string): Promise<Image> {
  return imageOf(await decodeRaster(bytes, name))
}
