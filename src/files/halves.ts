/** float16 bits as float32. Moves them to their places there, where the exponent's bias is larger by 112. */
export function widenHalves(halves: Uint16Array): Float32Array {
  const words = new Uint32Array(halves.length)
  const values = new Float32Array(words.buffer)
  for (let at = 0; at < halves.length; at++) {
    words[at] = ((halves[at] & 0x80_00) << 16) | ((halves[at] & 0x7f_ff) << 13)
    if ((halves[at] & 0x7c_00) === 0x7c_00) words[at] |= 0x7f_80_00_00
    else values[at] *= 2 ** 112
  }
  return values
}
