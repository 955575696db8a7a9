import { hasSignature, latin1Bytes, viewOf } from '../bytes.ts'
import { unreadable } from '../unreadable.ts'

export const PNG_SIGNATURE = '\x89PNG\r\n\x1a\n'

export interface Chunk {
  readonly type: string
  readonly data: Uint8Array
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1
  return crc
})

export function crc32(bytes: Uint8Array): number {
  let crc = -1
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 255] ^ (crc >>> 8)
  return ~crc >>> 0
}

/** The chunks that decide what the pixels are. Damage to any other, such as a comment, does no harm. */
const NEEDED = new Set(['IHDR', 'PLTE', 'tRNS', 'IDAT', 'eXIf'])

/** The needed chunks in file order, each with its checksum verified. */
export function* readChunks(bytes: Uint8Array, name: string): Generator<Chunk, void> {
  if (!hasSignature(bytes, PNG_SIGNATURE)) throw unreadable(name, 'it is not a PNG file')
  const view = viewOf(bytes)
  for (let at = PNG_SIGNATURE.length; at + 12 <= bytes.length;) {
    const type = String.fromCharCode(...bytes.subarray(at + 4, at + 8))
    if (type === 'IEND') return
    if (!/^[A-Za-z]{4}$/.test(type)) throw unreadable(name, `the PNG is damaged at byte ${at}`)
    if (type === 'CgBI')
      throw unreadable(name, "it is Apple's variant of PNG for apps. Save it as a standard PNG")
    const end = at + 8 + view.getUint32(at)
    if (end + 4 > bytes.length) break
    if (NEEDED.has(type)) {
      if (crc32(bytes.subarray(at + 4, end)) !== view.getUint32(end)) {
        throw unreadable(name, `the PNG is damaged, as its ${type} chunk fails its checksum`)
      }
      yield { type, data: bytes.subarray(at + 8, end) }
    } else if (/^[A-Z]/.test(type)) {
      throw unreadable(name, `the PNG depends on an unknown chunk, ${type}`)
    }
    at = end + 4
  }
  throw unreadable(name, 'the PNG is cut short')
}

export function encodeChunk(type: string, data: Uint8Array): Uint8Array {
  const chunk = new Uint8Array(data.length + 12)
  viewOf(chunk).setUint32(0, data.length)
  chunk.set(latin1Bytes(type), 4)
  chunk.set(data, 8)
  viewOf(chunk).setUint32(data.length + 8, crc32(chunk.subarray(4, -4)))
  return chunk
}
