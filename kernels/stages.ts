// Whole operators on one block, for the methods that do not fuse them. A dual point is K triples of vectors: x, y, z.
import { Slot } from '../src/engines/cpu/protocol'
import { projectEnvelope } from './dykstra'
import {
  address,
  dualBytes,
  dualRowBytes,
  flows,
  labelBytes,
  labels,
  matrix,
  rowBlocks,
  rowsDeeper,
  rowsDown,
  scalar,
  shares,
  volume,
} from './job'
import { addProduct, hasRight, isReal, radiusAt, rightOf, zero } from './lanes'
import {
  MANY_LABELS,
  ballScale,
  divergenceOf,
  embed,
  embedTransposed,
  refineThreshold,
  simplexThreshold,
} from './operators'

/** Bytes in a dual point. */
// @inline
export function pointBytes(): usize {
  return 3 * dualBytes
}

/** Where an axis of the dual field in three slots from `first` on has this block: x, y or z. */
// @inline
export function axisAt(first: Slot, axis: i32, block: usize): usize {
  return address(first + axis) + block * dualBytes
}

// @inline
export function axisCount(): i32 {
  return volume ? 3 : 2
}

export function projectShares(y: usize): void {
  const end = y + labelBytes
  let largest = f32x4.splat(-Infinity)
  let second = largest
  let third = largest
  for (let at = y; at < end; at += 16) {
    third = f32x4.pmax(third, f32x4.pmin(second, v128.load(at)))
    second = f32x4.pmax(second, f32x4.pmin(largest, v128.load(at)))
    largest = f32x4.pmax(largest, v128.load(at))
  }
  let threshold = simplexThreshold(y, largest, second, third)
  if (labels > MANY_LABELS) {
    threshold = refineThreshold(y, largest, threshold)
    largest = zero()
  }
  for (let at = y; at < end; at += 16) {
    v128.store(at, f32x4.pmax(zero(), f32x4.sub(f32x4.sub(v128.load(at), largest), threshold)))
  }
}

/** In an image the z of the point must be zero. */
export function projectDual(point: usize, block: usize): void {
  if (flows) {
    projectEnvelope(point, block)
    return
  }
  const end = point + pointBytes()
  let square = zero()
  for (let at = point; at < end; at += 16) square = addProduct(square, v128.load(at), v128.load(at))
  const scale = ballScale(square, radiusAt(block))
  for (let at = point; at < end; at += 16) v128.store(at, f32x4.mul(v128.load(at), scale))
}

/** Writes −Lᵀ of the dual field from the slot `first` on to `target`, and uses the K vectors that follow it. */
export function pull(target: usize, first: Slot, block: usize): void {
  const channels = matrix ? target + labelBytes : target
  const x = axisAt(first, 0, block)
  const y = axisAt(first, 1, block)
  const z = axisAt(first, 2, block)
  const factor = f32x4.splat(<f32>scalar)
  for (let k: usize = 0; k < dualBytes; k += 16) {
    v128.store(channels + k, f32x4.mul(factor, divergenceOf(x + k, y + k, z + k, volume)))
  }
  if (matrix) embedTransposed(target, channels)
}

/** The lead is a field with K channels: shares, times A unless A is a multiple of the identity. */
// @inline
export function leadAt(block: usize): usize {
  return address(Slot.Lead) + block * dualBytes
}

export function storeLead(block: usize, source: usize): void {
  const lead = leadAt(block)
  if (matrix) embed(lead, source)
  else for (let l: usize = 0; l < labelBytes; l += 16) v128.store(lead + l, v128.load(source + l))
}

export function leadFromSharesRow(row: i32): void {
  for (let block = <usize>row * rowBlocks, end = block + rowBlocks; block < end; block++) {
    storeLead(block, shares + block * labelBytes)
  }
}

/** point = step · L of the shares that the lead stands for. Padding gets zero. */
export function leadGradient(point: usize, row: i32, column: i32, step: f64): void {
  const lead = leadAt(<usize>row * rowBlocks + column)
  const down = rowsDown(row) * dualRowBytes
  const deeper = rowsDeeper(row) * dualRowBytes
  const inside = hasRight(column)
  const factor = v128.and(f32x4.splat(<f32>(step * scalar)), isReal(column))
  for (let at = lead, end = lead + dualBytes; at < end; at += 16, point += 48) {
    const here = v128.load(at)
    v128.store(point, f32x4.mul(factor, v128.and(f32x4.sub(rightOf(at, dualBytes), here), inside)))
    v128.store(point, f32x4.mul(factor, f32x4.sub(v128.load(at + down), here)), 16)
    v128.store(point, f32x4.mul(factor, f32x4.sub(v128.load(at + deeper), here)), 32)
  }
}
