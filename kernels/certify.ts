// The final energies, all in float64, two pixels at a time.
import { Slot } from '../src/engines/cpu/protocol'
import { envelopeLength, envelopeScale } from './envelope-bounds'
import {
  address,
  costs,
  dualBytes,
  dualRowBytes,
  dualX,
  dualY,
  dualZ,
  flowBytes,
  flows,
  height,
  labelBytes,
  matrix,
  rowBlocks,
  rowsDeeper,
  rowsDown,
  scalar,
  scratch,
  shares,
  storeRowSums,
  volume,
} from './job'
import { hasRight, leftOf, rightOf, total, widen, zero } from './lanes'
import { addWideProduct, loadWide, wideRadius, wideSquare } from './wide'

// @inline
function ballScale(block: usize, upper: bool): v128 {
  let square = zero()
  for (let at = block * dualBytes, end = at + dualBytes; at < end; at += 16) {
    const x = loadWide(dualX + at, upper)
    const y = loadWide(dualY + at, upper)
    square = f64x2.add(square, addWideProduct(f64x2.mul(x, x), y, y))
    if (volume) square = addWideProduct(square, loadWide(dualZ + at, upper), loadWide(dualZ + at, upper))
  }
  return f64x2.pmin(f64x2.splat(1), f64x2.div(wideRadius(block, upper), f64x2.sqrt(square)))
}

/** 1 − scale in float32, rounded up. Near 1, where scales are, that keeps all the digits of a float64. */
// @inline
function deficitOf(scale: v128): v128 {
  const one = f64x2.splat(1)
  return f32x4.demote_f64x2_zero(f64x2.pmin(one, f64x2.mul(f64x2.sub(one, scale), f64x2.splat(1 + 1.2e-7))))
}

/** Finds the share by which each pixel's v must shrink to be feasible. */
export function shrinkRow(row: i32): void {
  const deficits = address(Slot.Deficits)
  for (let block = <usize>row * rowBlocks, end = block + rowBlocks; block < end; block++) {
    const lower = deficitOf(flows ? envelopeScale(block, false) : ballScale(block, false))
    const upper = deficitOf(flows ? envelopeScale(block, true) : ballScale(block, true))
    v128.store(deficits + (block << 4), v128.shuffle<f32>(lower, upper, 0, 1, 4, 5))
  }
}

/** The sum of K or L vectors, `stride` bytes apart, each times the matching float64 of A. */
function dotExact(vectors: usize, bytes: usize, stride: usize, entry: usize, entryStride: usize): v128 {
  let sum = zero()
  entry += address(Slot.ExactMatrix)
  for (let counted: usize = 0; counted < bytes; counted += 16, vectors += stride, entry += entryStride) {
    sum = addWideProduct(sum, v128.load64_splat(entry), v128.load(vectors))
  }
  return sum
}

/** Ψ(∇u), or for the envelope an upper bound on it. */
// @inline
function boundaryLength(block: usize, down: usize, deeper: usize, inside: v128, upper: bool): v128 {
  const here = shares + block * labelBytes
  let square = zero()
  for (let l: usize = 0, kept = scratch; l < labelBytes; l += 16, kept += 48) {
    const share = loadWide(here + l, upper)
    const right = v128.bitselect(rightOf(here + l, labelBytes), v128.load(here + l), inside)
    const x = f64x2.sub(widen(right, upper), share)
    const y = f64x2.sub(loadWide(here + down + l, upper), share)
    const z = f64x2.sub(loadWide(here + deeper + l, upper), share)
    if (matrix || flows) {
      v128.store(kept, x)
      v128.store(kept, y, 16)
      v128.store(kept, z, 32)
    }
    square = f64x2.add(square, wideSquare(x, y, z))
  }
  if (!v128.any_true(square)) return square
  if (flows) return envelopeLength(scratch, flows + block * flowBytes, upper)
  if (matrix) square = zero()
  for (let k: usize = 0; matrix && k < dualBytes >> 4; k++) {
    for (let axis: usize = 0; axis < <usize>(volume ? 3 : 2); axis++) {
      const embedded = dotExact(scratch + (axis << 4), labelBytes, 48, k * (labelBytes >> 1), 8)
      square = addWideProduct(square, embedded, embedded)
    }
  }
  return f64x2.mul(f64x2.sqrt(square), f64x2.splat(scalar))
}

// @inline
function scaleOf(deficits: v128, upper: bool): v128 {
  return f64x2.sub(f64x2.splat(1), widen(deficits, upper))
}

/** Leaves the K channels of the divergence of the shrunken v in the scratch. */
// @inline
function shrunkenDivergence(block: usize, upper: bool): void {
  const deficit = address(Slot.Deficits) + (block << 4)
  const here = scaleOf(v128.load(deficit), upper)
  const left = scaleOf(leftOf(deficit, 16), upper)
  const above = scaleOf(v128.load(deficit - (rowBlocks << 4)), upper)
  const before = volume ? scaleOf(v128.load(deficit - ((<usize>rowBlocks) << 4) * height), upper) : here
  for (let k: usize = 0, at = block * dualBytes; k < dualBytes; k += 16, at += 16) {
    let leaving = f64x2.add(loadWide(dualX + at, upper), loadWide(dualY + at, upper))
    let entering = f64x2.mul(left, widen(leftOf(dualX + at, dualBytes), upper))
    entering = addWideProduct(entering, above, loadWide(dualY + at - dualRowBytes, upper))
    if (volume) {
      leaving = f64x2.add(leaving, loadWide(dualZ + at, upper))
      entering = addWideProduct(entering, before, loadWide(dualZ + at - dualRowBytes * height, upper))
    }
    v128.store(scratch + k, f64x2.sub(f64x2.mul(here, leaving), entering))
  }
}

let primal: f64 = 0
let dual: f64 = 0
let magnitude: f64 = 0

// @inline
function certifyPair(block: usize, down: usize, deeper: usize, inside: v128, upper: bool): void {
  const share = shares + block * labelBytes
  const boundary = f64x2.mul(wideRadius(block, upper), boundaryLength(block, down, deeper, inside, upper))
  shrunkenDivergence(block, upper)
  let data = zero()
  let lowest = f64x2.splat(Infinity)
  for (let l: usize = 0; l < labelBytes; l += 16) {
    const cost = loadWide(costs + block * labelBytes + l, upper)
    const pull = matrix
      ? dotExact(scratch, dualBytes, 16, l >> 1, labelBytes >> 1)
      : f64x2.mul(f64x2.splat(scalar), v128.load(scratch + l))
    data = addWideProduct(data, cost, loadWide(share + l, upper))
    lowest = f64x2.min(lowest, f64x2.sub(cost, pull))
  }
  primal += total(f64x2.add(data, boundary))
  dual += total(lowest)
  magnitude += total(f64x2.add(f64x2.add(f64x2.abs(data), boundary), f64x2.abs(lowest)))
}

export function certifyRow(row: i32): void {
  const down = rowsDown(row) * rowBlocks * labelBytes
  const deeper = rowsDeeper(row) * rowBlocks * labelBytes
  primal = dual = magnitude = 0
  for (let column = 0, block = <usize>row * rowBlocks; column < rowBlocks; column++, block++) {
    certifyPair(block, down, deeper, hasRight(column), false)
    certifyPair(block, down, deeper, hasRight(column), true)
  }
  storeRowSums(row, primal, dual, magnitude)
}
