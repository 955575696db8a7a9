import { joinBytes, latin1Bytes } from '../bytes.ts'
import { checkJpeg } from '../image/jpeg.ts'
import { decodeOnPlatform } from '../image/platform.ts'
import { damaged, unsupported } from './fault.ts'
import type { Block, Layout } from './layout.ts'

const START_OF_IMAGE = Uint8Array.of(0xff, 0xd8)
const START_OF_SCAN = 0xda
const END_OF_IMAGE = 0xd9

/** What lies between a stream's start and end markers, without the application segments that could overrule the tags. */
function segmentsOf(stream: Uint8Array): Uint8Array[] {
  const kept: Uint8Array[] = []
  for (let at = START_OF_IMAGE.length; at + 4 <= stream.length && stream[at + 1] !== END_OF_IMAGE;) {
    const marker = stream[at + 1]
    if (stream[at] !== 0xff || marker === 0xff) {
      at++
      continue
    }
    const end = marker === START_OF_SCAN ? stream.length : at + 2 + 256 * stream[at + 2] + stream[at + 3]
    if (marker >> 4 !== 0xe) kept.push(stream.subarray(at, end))
    at = end
  }
  return kept
}

/** Adobe's segment is how a JPEG tells its decoder whether it holds YCbCr or plain RGB. */
function colorSegment(ycbcr: boolean): Uint8Array {
  return latin1Bytes(`\xff\xee\0\x0eAdobe\0\x64\0\0\0\0${ycbcr ? '\x01' : '\0'}`)
}

/** The reader makes a whole JPEG of a block and the page's shared tables, for the platform's decoder. */
export function jpegReaderFor(
  layout: Layout,
  tables: Uint8Array,
  ycbcr: boolean,
  name: string,
): (block: Block) => Promise<Uint8Array> {
  const { depth, blockWidth, blockHeight, blockChannels } = layout
  if (depth !== 8 || (blockChannels !== 1 && blockChannels !== 3)) {
    throw unsupported(`JPEG compression of ${blockChannels} channels with ${depth} bits`)
  }
  const head = joinBytes([START_OF_IMAGE, colorSegment(ycbcr && blockChannels === 3), ...segmentsOf(tables)])
  return async ({ data, rows }) => {
    const stream = joinBytes([head, ...segmentsOf(data)])
    const { width, height } = checkJpeg(stream, name)
    // Some writers round the frame up to JPEG's own blocks.
    if (width < blockWidth || height < rows || width > blockWidth + 16 || height > blockHeight + 16) {
      throw damaged('a JPEG strip or tile has the wrong size')
    }
    const { channels, samples } = await decodeOnPlatform(stream, name, 'TIFF')
    const values = new Uint8Array(rows * blockWidth * blockChannels)
    for (let y = 0, to = 0; y < rows; y++) {
      for (let x = 0; x < blockWidth; x++) {
        for (let c = 0; c < blockChannels; c++) values[to++] = samples[(y * width + x) * channels + c]
      }
    }
    return values
  }
}
