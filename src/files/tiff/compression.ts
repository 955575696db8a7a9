import { Unzlib } from 'fflate'
import { damaged, unsupported } from './fault.ts'
import { UNCOMPRESSED } from './layout.ts'
import { unpackLzw } from './lzw.ts'

/** Fills `output`, and returns how many bytes there were for it. */
type Unpacker = (data: Uint8Array, output: Uint8Array) => number

const DEFLATE_STEP = 16_384

function copy(data: Uint8Array, output: Uint8Array): number {
  output.set(data)
  return data.length
}

/** In steps, so that a stream which holds far more than the block is left early. */
function inflate(data: Uint8Array, output: Uint8Array): number {
  let to = 0
  const stream = new Unzlib((part) => {
    const wanted = part.subarray(0, output.length - to)
    output.set(wanted, to)
    to += wanted.length
  })
  const step = Math.min(DEFLATE_STEP, output.length + 64)
  try {
    for (let from = 0; from < data.length; from += step) {
      stream.push(data.subarray(from, from + step), from + step >= data.length)
      if (to === output.length) break
    }
  } catch {
    throw damaged('its Deflate data is not valid')
  }
  return to
}

function unpackBits(data: Uint8Array, output: Uint8Array): number {
  let to = 0
  for (let from = 0; from + 1 < data.length && to < output.length;) {
    const header = data[from++]
    if (header < 128) {
      const end = Math.min(data.length, from + header + 1)
      while (from < end && to < output.length) output[to++] = data[from++]
    } else if (header > 128) {
      output.fill(data[from++], to, to + 257 - header)
      to += 257 - header
    }
  }
  return to
}

const UNPACKERS: Partial<Record<number, Unpacker>> = {
  [UNCOMPRESSED]: copy,
  5: unpackLzw,
  8: inflate,
  32_773: unpackBits,
  32_946: inflate,
}

const OTHERS: Partial<Record<number, string>> = {
  2: 'CCITT fax',
  3: 'CCITT fax',
  4: 'CCITT fax',
  6: 'old-style JPEG',
  33_003: 'JPEG 2000',
  33_005: 'JPEG 2000',
  34_712: 'JPEG 2000',
  34_887: 'LERC',
  34_925: 'LZMA',
  50_000: 'Zstandard',
  50_001: 'WebP',
  50_002: 'JPEG XL',
}

const REVERSED_BITS = Uint8Array.from({ length: 256 }, (_, byte) => {
  let reversed = 0
  for (let bit = 0; bit < 8; bit++) reversed |= ((byte >> bit) & 1) << (7 - bit)
  return reversed
})

/** The decompressor gives `size` fresh bytes. */
export function decompressorFor(
  compression: number,
  lowBitFirst: boolean,
): (data: Uint8Array, size: number) => Uint8Array<ArrayBuffer> {
  const unpack = UNPACKERS[compression]
  if (!unpack) throw unsupported(`${OTHERS[compression] ?? `type ${compression}`} compression`)
  return (data, size) => {
    // No scheme needs more than this. It bounds the work when many blocks point at one long run of padding.
    const needed = data.subarray(0, 4 * size + 1024)
    const output = new Uint8Array(size)
    if (unpack(lowBitFirst ? needed.map((byte) => REVERSED_BITS[byte]) : needed, output) < size) {
      throw damaged('a strip or tile holds too few pixels')
    }
    return output
  }
}
