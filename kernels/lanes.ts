// Small operations on the four pixels of a block.
import { lambda, weights, width } from './job'

export const FORBIDDEN_COST: f32 = 1e30

// @inline
export function zero(): v128 {
  return f32x4.splat(0)
}

/** a + b·c. */
// @inline
export function addProduct(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(a, f32x4.mul(b, c))
}

/** Each pixel's left neighbour. `blockBytes` is the size of a block of the field. */
// @inline
export function leftOf(at: usize, blockBytes: usize): v128 {
  return v128.shuffle<f32>(v128.load(at - blockBytes), v128.load(at), 3, 4, 5, 6)
}

// @inline
export function rightOf(at: usize, blockBytes: usize): v128 {
  return v128.shuffle<f32>(v128.load(at), v128.load(at + blockBytes), 1, 2, 3, 4)
}

/** All ones in the lanes of a row's block that have a right neighbour. */
// @inline
export function hasRight(block: i32): v128 {
  return i32x4.lt_s(i32x4(1, 2, 3, 4), i32x4.splat(width - (block << 2)))
}

/** All ones in the lanes of a row's block that are not padding. */
// @inline
export function isReal(block: i32): v128 {
  return i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(width - (block << 2)))
}

/** g. `block` counts from the start of the grid. */
// @inline
export function weightAt(block: usize): v128 {
  return weights ? v128.load(weights + (block << 4)) : f32x4.splat(1)
}

/** λ·g. */
// @inline
export function radiusAt(block: usize): v128 {
  return f32x4.mul(f32x4.splat(<f32>lambda), weightAt(block))
}

/** Two of the four lanes in float64. */
// @inline
export function widen(vector: v128, upper: bool): v128 {
  return f64x2.promote_low_f32x4(upper ? v128.shuffle<f32>(vector, vector, 2, 3, 2, 3) : vector)
}

/** Adds four float32 to two float64. */
// @inline
export function accumulate(sum: v128, vector: v128): v128 {
  return f64x2.add(sum, f64x2.add(widen(vector, false), widen(vector, true)))
}

// @inline
export function total(sum: v128): f64 {
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1)
}
