import { Slot } from '../src/engines/cpu/protocol'
import {
  address,
  costs,
  dualBytes,
  flows,
  labelBytes,
  labels,
  matrix,
  rowBlocks,
  scratch,
  shares,
  width,
} from './job'
import { FORBIDDEN_COST, addProduct, zero } from './lanes'
import { embed } from './operators'

function firstMax(block: usize): v128 {
  let largest = f32x4.splat(-Infinity)
  let chosen = i32x4.splat(0)
  for (let label = 0, at = shares + block * labelBytes; label < labels; label++, at += 16) {
    chosen = v128.bitselect(i32x4.splat(label), chosen, f32x4.gt(v128.load(at), largest))
    largest = f32x4.pmax(largest, v128.load(at))
  }
  return chosen
}

/** ‖A u − aˡ‖², with A u in the scratch. */
// @inline
function embeddedDistance(label: i32): v128 {
  let distance = zero()
  for (let k: usize = 0, entry = matrix + (label << 2); k < dualBytes; k += 16, entry += labels << 2) {
    const offset = f32x4.sub(v128.load(scratch + k), v128.load32_splat(entry))
    distance = addProduct(distance, offset, offset)
  }
  return distance
}

/** Σ uⱼ d(j, l). */
// @inline
function meanDistance(block: usize, label: i32): v128 {
  let distance = zero()
  for (
    let l: usize = 0, entry = address(Slot.Distances) + ((label * labels) << 3);
    l < labelBytes;
    l += 16, entry += 8
  ) {
    distance = addProduct(
      distance,
      v128.load(shares + block * labelBytes + l),
      f32x4.splat(<f32>load<f64>(entry)),
    )
  }
  return distance
}

/** The paper's Ψ̄ rule, for the four pixels of a block. */
export function nearest(block: usize): v128 {
  if (!matrix && !flows) return firstMax(block)
  if (matrix) embed(scratch, shares + block * labelBytes)
  let least = f32x4.splat(Infinity)
  let itsShare = zero()
  let chosen = i32x4.splat(0)
  for (let label = 0, at = block * labelBytes; label < labels; label++, at += 16) {
    const distance = flows ? meanDistance(block, label) : embeddedDistance(label)
    const share = v128.load(shares + at)
    const nearer = v128.or(
      f32x4.lt(distance, least),
      v128.and(f32x4.eq(distance, least), f32x4.gt(share, itsShare)),
    )
    const better = v128.and(nearer, f32x4.lt(v128.load(costs + at), f32x4.splat(FORBIDDEN_COST)))
    chosen = v128.bitselect(i32x4.splat(label), chosen, better)
    least = v128.bitselect(distance, least, better)
    itsShare = v128.bitselect(share, itsShare, better)
  }
  return chosen
}

export function roundRow(row: i32, toNearest: bool): void {
  const labelling = address(Slot.Labelling) + <usize>row * width
  for (let x = 0, block = <usize>row * rowBlocks; x < width; x += 4, block++) {
    const chosen = toNearest ? nearest(block) : firstMax(block)
    const packed = i32x4.extract_lane(i8x16.swizzle(chosen, i32x4.splat(0x0c080400)), 0)
    if (x + 4 <= width) store<i32>(labelling + x, packed)
    else for (let lane = 0; x + lane < width; lane++) store<u8>(labelling + x + lane, packed >>> (lane << 3))
  }
}
