import { Unzlib } from 'fflate'
import { unreadable } from '../unreadable.ts'
import type { PngHeader } from './header.ts'

/** One pass of the image: every `stepX`-th pixel of every `stepY`-th row. */
interface Pass {
  readonly left: number
  readonly top: number
  readonly stepX: number
  readonly stepY: number
  readonly columns: number
  readonly rows: number
  readonly rowBytes: number
}

const WHOLE = [[0, 0, 1, 1]]
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
]

/** Deflate expands at most about 1000 times, so a slice bounds the work on data that the image does not need. */
const INFLATE_SLICE = 32_768

function passesOf({ width, height, channels, depth, interlaced }: PngHeader): Pass[] {
  return (interlaced ? ADAM7 : WHOLE)
    .map(([left, top, stepX, stepY]) => {
      const [columns, rows] = [Math.ceil((width - left) / stepX), Math.ceil((height - top) / stepY)]
      return { left, top, stepX, stepY, columns, rows, rowBytes: Math.ceil((columns * channels * depth) / 8) }
    })
    .filter(({ columns, rows }) => columns > 0 && rows > 0)
}

function inflate(compressed: Uint8Array, length: number, name: string): Uint8Array {
  const bytes = new Uint8Array(length)
  let filled = 0
  const stream = new Unzlib((part) => {
    const needed = part.subarray(0, length - filled)
    bytes.set(needed, filled)
    filled += needed.length
  })
  try {
    for (let at = 0; at < compressed.length; at += INFLATE_SLICE) {
      stream.push(compressed.subarray(at, at + INFLATE_SLICE), at + INFLATE_SLICE >= compressed.length)
      if (filled === length) return bytes
    }
  } catch {
    throw unreadable(name, "the PNG's compressed pixels are damaged")
  }
  throw unreadable(name, 'the PNG holds fewer pixels than its header says')
}

function paeth(left: number, above: number, corner: number): number {
  const toLeft = Math.abs(above - corner)
  const toAbove = Math.abs(left - corner)
  const toCorner = Math.abs(left + above - 2 * corner)
  if (toLeft <= toAbove && toLeft <= toCorner) return left
  return toAbove <= toCorner ? above : corner
}

/** Undoes a row's filter in place. `step` is the distance in bytes to the pixel on the left. */
function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  const { length } = row
  if (filter === 1) {
    for (let at = step; at < length; at++) row[at] += row[at - step]
  } else if (filter === 2) {
    for (let at = 0; at < length; at++) row[at] += above[at]
  } else if (filter === 3) {
    for (let at = 0; at < step; at++) row[at] += above[at] >> 1
    for (let at = step; at < length; at++) row[at] += (row[at - step] + above[at]) >> 1
  } else if (filter === 4) {
    for (let at = 0; at < step; at++) row[at] += above[at]
    for (let at = step; at < length; at++) row[at] += paeth(row[at - step], above[at], above[at - step])
  }
}

function sampleAt(row: Uint8Array, index: number, depth: number): number {
  if (depth === 16) return (row[2 * index] << 8) | row[2 * index + 1]
  const bit = index * depth
  return (row[Math.floor(bit / 8)] >> (8 - depth - (bit % 8))) & ((1 << depth) - 1)
}

/** Inflates, unfilters, unpacks and deinterlaces: one array element for each sample. */
export function readSamples(
  compressed: Uint8Array,
  header: PngHeader,
  name: string,
): Uint8Array | Uint16Array {
  const { width, height, channels, depth } = header
  const passes = passesOf(header)
  const length = passes.reduce((total, { rows, rowBytes }) => total + rows * (rowBytes + 1), 0)
  const bytes = inflate(compressed, length, name)
  const samples = new (depth === 16 ? Uint16Array : Uint8Array)(width * height * channels)
  let at = 0
  for (const { left, top, stepX, stepY, columns, rowBytes } of passes) {
    let above: Uint8Array = new Uint8Array(rowBytes)
    for (let y = top; y < height; y += stepY, at += rowBytes + 1) {
      if (bytes[at] > 4) throw unreadable(name, `the PNG is damaged, as row ${y} has an unknown filter`)
      const row = bytes.subarray(at + 1, at + 1 + rowBytes)
      unfilter(bytes[at], row, above, Math.ceil((channels * depth) / 8))
      above = row
      let to = (y * width + left) * channels
      if (depth === 8 && stepX === 1) {
        samples.set(row, to)
        continue
      }
      for (let column = 0; column < columns; column++, to += stepX * channels) {
        for (let c = 0; c < channels; c++) samples[to + c] = sampleAt(row, column * channels + c, depth)
      }
    }
  }
  return samples
}
