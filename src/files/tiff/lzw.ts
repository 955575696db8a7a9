import { damaged } from './fault.ts'

const CLEAR = 256
const END = 257
const FIRST_STRING = 258
const TABLE_SIZE = 4096

// Every string in the table has been written before, so its place in the output stands for it.
const starts = new Uint32Array(TABLE_SIZE)
const lengths = new Uint16Array(TABLE_SIZE)

/** Fills `output`, and returns how many bytes there were for it. */
export function unpackLzw(data: Uint8Array, output: Uint8Array): number {
  // Before TIFF 6, codes began with their lowest bit and widened one code later.
  const old = data[0] === 0 && (data[1] & 1) === 1
  let [from, to, buffer, buffered] = [0, 0, 0, 0]
  let [next, bits, previousLength] = [FIRST_STRING, 9, 0]
  while (to < output.length) {
    for (; buffered < bits; buffered += 8) {
      if (from >= data.length) return to
      buffer = old ? buffer | (data[from++] << buffered) : (buffer << 8) | data[from++]
    }
    buffered -= bits
    const code = (old ? buffer : buffer >>> buffered) & ((1 << bits) - 1)
    if (old) buffer >>>= bits
    if (code === END) return to
    if (code === CLEAR) {
      next = FIRST_STRING
      bits = 9
      previousLength = 0
      continue
    }
    if (previousLength > 0 && next < TABLE_SIZE) {
      starts[next] = to - previousLength
      lengths[next++] = previousLength + 1
      if (bits < 12 && next + (old ? 0 : 1) === 1 << bits) bits++
    }
    if (code >= next) throw damaged('its LZW data is not valid')
    if (code < CLEAR) {
      output[to++] = code
      previousLength = 1
    } else {
      previousLength = lengths[code]
      const end = Math.min(output.length, to + previousLength)
      for (let source = starts[code]; to < end;) output[to++] = output[source++]
    }
  }
  return to
}
