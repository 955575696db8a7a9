import { Slot } from '../src/engines/cpu/protocol'
import {
  address,
  bandStart,
  dualBytes,
  height,
  labelBytes,
  number,
  rowBlocks,
  scratch,
  shares,
  width,
} from './job'
import { addProduct, zero } from './lanes'
import { nearest } from './rounding'

// @inline
function blend(palette: usize, block: usize, lane: i32): v128 {
  const share = shares + block * labelBytes + (lane << 2)
  let color = zero()
  for (let l: usize = 0; l < labelBytes; l += 16)
    color = addProduct(color, v128.load32_splat(share + l), v128.load(palette + l))
  return color
}

export function paintBand(band: i32, blended: bool): void {
  const stride = <i32>number(Slot.Stride)
  const palette = address(Slot.Palette)
  const pictureRows = (height + stride - 1) / stride
  const chosen = scratch + 8 * max(labelBytes, dualBytes)
  let out = address(Slot.Picture) + <usize>bandStart(band, pictureRows) * ((width + stride - 1) / stride) * 4
  for (let y = bandStart(band, pictureRows); y < bandStart(band + 1, pictureRows); y++) {
    for (let x = 0; x < width; x += stride, out += 4) {
      const block = <usize>(y * stride) * rowBlocks + (x >> 2)
      if (!blended && (x & 3) < stride) v128.store(chosen, nearest(block))
      const color = blended
        ? blend(palette, block, x & 3)
        : v128.load(palette + (load<u32>(chosen + ((x & 3) << 2)) << 4))
      const whole = i32x4.trunc_sat_f32x4_s(f32x4.nearest(color))
      const shorts = i16x8.narrow_i32x4_s(whole, whole)
      v128.store32_lane(out, i8x16.narrow_i16x8_u(shorts, shorts), 0)
    }
  }
}
