// The primal half of FPD. Loops test their end last: V8 hoists nothing out of one that may run no turn.
import { MOVED, RAN, dualFlags, excess, forced, primalFlags, primalStep, pullStep } from './activity'
import {
  costs,
  dualBytes,
  dualRowBytes,
  dualX,
  dualY,
  dualZ,
  height,
  labelBytes,
  labels,
  matrix,
  rowBlocks,
  scratch,
  shares,
  volume,
} from './job'
import { addProduct, leftOf, zero } from './lanes'
import { MANY_LABELS, embed, mixedDivergence, refineThreshold, simplexThreshold } from './operators'

/** u − τ (s + Lᵀ v) for one label of a block, when A is a multiple of the identity. */
// @inline
function descent(
  share: usize,
  cost: usize,
  x: usize,
  y: usize,
  above: usize,
  bytes: usize,
  z: v128,
  inVolume: bool,
): v128 {
  let divergence = f32x4.add(
    f32x4.sub(v128.load(x), leftOf(x, bytes)),
    f32x4.sub(v128.load(y), v128.load(above)),
  )
  if (inVolume) divergence = f32x4.add(divergence, z)
  return addProduct(f32x4.sub(v128.load(share), f32x4.mul(primalStep, v128.load(cost))), pullStep, divergence)
}

/** Stores the new share and its lead, and returns the bits of the move. */
// @inline
function settle(share: usize, lead: usize, shifted: v128): v128 {
  const projected = f32x4.pmax(zero(), shifted)
  const move = f32x4.sub(projected, v128.load(share))
  v128.store(lead, f32x4.add(projected, move))
  v128.store(share, addProduct(projected, excess, move))
  return move
}

/** Any number of labels. Returns the bits of the move. */
// @inline
function anyBlock(block: usize, lead: usize, inVolume: bool, mixed: bool): v128 {
  const bytes = labelBytes
  const start = block * bytes
  const values = scratch
  if (mixed) mixedDivergence(values, block * dualBytes, inVolume)
  const share = shares + start
  const cost = costs + start
  const x = dualX + start
  const y = dualY + start
  const above = y - dualRowBytes
  let largest = f32x4.splat(-Infinity)
  let second = largest
  let third = largest
  let l: usize = 0
  do {
    const z =
      inVolume && !mixed
        ? f32x4.sub(v128.load(dualZ + start + l), v128.load(dualZ + start + l - dualRowBytes * height))
        : largest
    const value = mixed
      ? addProduct(v128.load(share + l), primalStep, f32x4.sub(v128.load(values + l), v128.load(cost + l)))
      : descent(share + l, cost + l, x + l, y + l, above + l, bytes, z, inVolume)
    v128.store(values + l, value)
    third = f32x4.pmax(third, f32x4.pmin(second, value))
    second = f32x4.pmax(second, f32x4.pmin(largest, value))
    largest = f32x4.pmax(largest, value)
    l += 16
  } while (l < bytes)
  let threshold = simplexThreshold(values, largest, second, third)
  if (labels > MANY_LABELS) {
    threshold = refineThreshold(values, largest, threshold)
    largest = zero()
  }
  const target = mixed ? values : lead
  let moved = zero()
  l = 0
  do {
    moved = v128.or(
      moved,
      settle(share + l, target + l, f32x4.sub(f32x4.sub(v128.load(values + l), largest), threshold)),
    )
    l += 16
  } while (l < bytes)
  if (mixed) embed(lead, values)
  return moved
}

/** Potts in an image with 2 to 4 labels, all in registers. θ is the largest of (sum of the k largest − 1) / k. */
// @inline
function smallBlock(block: usize, lead: usize, count: i32): v128 {
  const bytes = (<usize>count) << 4
  const share = shares + block * bytes
  const cost = costs + block * bytes
  const x = dualX + block * bytes
  const y = dualY + block * bytes
  const above = y - dualRowBytes
  const one = f32x4.splat(1)
  const a = descent(share, cost, x, y, above, bytes, one, false)
  const b = descent(share + 16, cost + 16, x + 16, y + 16, above + 16, bytes, one, false)
  const c = count > 2 ? descent(share + 32, cost + 32, x + 32, y + 32, above + 32, bytes, one, false) : a
  const d = count > 3 ? descent(share + 48, cost + 48, x + 48, y + 48, above + 48, bytes, one, false) : a
  let largest = f32x4.pmax(a, b)
  let second = f32x4.pmin(a, b)
  let third = second
  let fourth = second
  if (count > 2) {
    const high = count > 3 ? f32x4.pmax(c, d) : c
    const inner = f32x4.pmin(largest, high)
    const outer = count > 3 ? f32x4.pmax(second, f32x4.pmin(c, d)) : second
    fourth = f32x4.pmin(second, f32x4.pmin(c, d))
    largest = f32x4.pmax(largest, high)
    second = f32x4.pmax(inner, outer)
    third = f32x4.pmin(inner, outer)
  }
  let sum = f32x4.sub(f32x4.sub(second, largest), one)
  let threshold = f32x4.pmax(f32x4.splat(-1), f32x4.mul(sum, f32x4.splat(0.5)))
  if (count > 2)
    threshold = f32x4.pmax(
      threshold,
      f32x4.mul((sum = f32x4.add(sum, f32x4.sub(third, largest))), f32x4.splat(1.0 / 3)),
    )
  if (count > 3)
    threshold = f32x4.pmax(
      threshold,
      f32x4.mul(f32x4.add(sum, f32x4.sub(fourth, largest)), f32x4.splat(0.25)),
    )
  let moved = settle(share, lead, f32x4.sub(f32x4.sub(a, largest), threshold))
  moved = v128.or(moved, settle(share + 16, lead + 16, f32x4.sub(f32x4.sub(b, largest), threshold)))
  if (count > 2)
    moved = v128.or(moved, settle(share + 32, lead + 32, f32x4.sub(f32x4.sub(c, largest), threshold)))
  if (count > 3)
    moved = v128.or(moved, settle(share + 48, lead + 48, f32x4.sub(f32x4.sub(d, largest), threshold)))
  return moved
}

/** `count` is the number of labels for `smallBlock`, or 0. */
// @inline
function primalBlocks(row: i32, lead: usize, count: i32, inVolume: bool, mixed: bool): void {
  let block = <usize>row * rowBlocks
  const end = block + rowBlocks
  do {
    const dual = dualFlags + block
    let stirred =
      forced |
      load<u8>(primalFlags + block) |
      load<u8>(dual) |
      load<u8>(dual - 1) |
      load<u8>(dual - rowBlocks)
    if (inVolume) stirred |= load<u8>(dual - rowBlocks * height)
    let flags: u8 = 0
    if (stirred & MOVED) {
      const moved = count > 0 ? smallBlock(block, lead, count) : anyBlock(block, lead, inVolume, mixed)
      flags = RAN | ((<u8>v128.any_true(moved)) << 1)
    }
    store<u8>(primalFlags + block, flags)
    lead += dualBytes
  } while (++block < end)
}

// One function for each kind, so that only the kind in use is ever compiled.
function twoLabels(row: i32, lead: usize): void {
  primalBlocks(row, lead, 2, false, false)
}
function threeLabels(row: i32, lead: usize): void {
  primalBlocks(row, lead, 3, false, false)
}
function fourLabels(row: i32, lead: usize): void {
  primalBlocks(row, lead, 4, false, false)
}
function inImage(row: i32, lead: usize): void {
  primalBlocks(row, lead, 0, false, false)
}
function inVolume(row: i32, lead: usize): void {
  primalBlocks(row, lead, 0, true, false)
}
function embedded(row: i32, lead: usize): void {
  primalBlocks(row, lead, 0, volume, true)
}

export function primalRow(row: i32, lead: usize): void {
  if (matrix) embedded(row, lead)
  else if (volume) inVolume(row, lead)
  else if (labels === 2) twoLabels(row, lead)
  else if (labels === 3) threeLabels(row, lead)
  else if (labels === 4) fourLabels(row, lead)
  else inImage(row, lead)
}
