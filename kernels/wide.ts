// Float64 operations on the lower or the upper two pixels of a block.
import { lambda } from './job'
import { weightAt, widen } from './lanes'

// @inline
export function addWideProduct(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(a, f64x2.mul(b, c))
}

// @inline
export function loadWide(at: usize, upper: bool): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(at + ((<usize>upper) << 3)))
}

// @inline
export function wideRadius(block: usize, upper: bool): v128 {
  return f64x2.mul(f64x2.splat(lambda), widen(weightAt(block), upper))
}

// @inline
export function wideSquare(x: v128, y: v128, z: v128): v128 {
  return addWideProduct(addWideProduct(f64x2.mul(x, x), y, y), z, z)
}
