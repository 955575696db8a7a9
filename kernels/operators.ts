// The pieces that every method is made of, each on one block.
import { dualBytes, dualRowBytes, dualX, dualY, dualZ, height, labelBytes, matrix } from './job'
import { addProduct, leftOf, zero } from './lanes'

/** One channel of a divergence, from the addresses of that channel on each axis. */
// @inline
export function divergenceOf(x: usize, y: usize, z: usize, inVolume: bool): v128 {
  const alongX = f32x4.sub(v128.load(x), leftOf(x, dualBytes))
  const inPlane = f32x4.add(alongX, f32x4.sub(v128.load(y), v128.load(y - dualRowBytes)))
  if (!inVolume) return inPlane
  return f32x4.add(inPlane, f32x4.sub(v128.load(z), v128.load(z - dualRowBytes * height)))
}

/** One channel of div v. `at` is the offset into a field with K channels. */
// @inline
export function divergence(at: usize, inVolume: bool): v128 {
  return divergenceOf(dualX + at, dualY + at, dualZ + at, inVolume)
}

/** target = A source: K vectors from L. */
export function embed(target: usize, source: usize): void {
  const sourceEnd = source + labelBytes
  let entry = matrix
  for (const end = target + dualBytes; target < end; target += 16) {
    let sum = zero()
    for (let at = source; at < sourceEnd; at += 16, entry += 4) {
      sum = addProduct(sum, v128.load32_splat(entry), v128.load(at))
    }
    v128.store(target, sum)
  }
}

/** target = Aᵀ source: L vectors from K. */
export function embedTransposed(target: usize, source: usize): void {
  const sourceEnd = source + dualBytes
  const matrixRowBytes = labelBytes >> 2
  let column = matrix
  for (const end = target + labelBytes; target < end; target += 16, column += 4) {
    let sum = zero()
    for (let at = source, entry = column; at < sourceEnd; at += 16, entry += matrixRowBytes) {
      sum = addProduct(sum, v128.load32_splat(entry), v128.load(at))
    }
    v128.store(target, sum)
  }
}

/** Writes Aᵀ div v of a block to `target`, and uses the K vectors that follow it. */
export function mixedDivergence(target: usize, at: usize, inVolume: bool): void {
  const channels = target + labelBytes
  for (let k: usize = 0; k < dualBytes; k += 16) v128.store(channels + k, divergence(at + k, inVolume))
  embedTransposed(target, channels)
}

/**
 * The θ for which max(y − largest − θ, 0) sums to one, given the three largest of the L vectors y. Working
 * below the largest keeps huge costs out of every sum. Most pixels share between two labels at most; the rest
 * take Michelot's iteration, which only ever raises θ.
 */
// @inline
export function simplexThreshold(y: usize, largest: v128, second: v128, third: v128): v128 {
  const one = f32x4.splat(1)
  const ofTwo = f32x4.mul(f32x4.sub(f32x4.sub(second, largest), one), f32x4.splat(0.5))
  let threshold = f32x4.pmax(f32x4.splat(-1), ofTwo)
  let rising = f32x4.gt(f32x4.sub(third, largest), threshold)
  while (v128.any_true(rising)) {
    let sum = f32x4.splat(-1)
    let count = i32x4.splat(0)
    for (let at = y, end = y + labelBytes; at < end; at += 16) {
      const value = f32x4.sub(v128.load(at), largest)
      const active = f32x4.gt(value, threshold)
      sum = f32x4.add(sum, v128.and(value, active))
      count = i32x4.sub(count, active)
    }
    const next = f32x4.div(sum, f32x4.convert_i32x4_s(count))
    rising = f32x4.gt(next, threshold)
    threshold = f32x4.pmax(threshold, next)
  }
  return threshold
}

/** With more labels than this, the rounding of θ, which every share repeats, shows in their sum. */
export const MANY_LABELS = 16

/** Takes `largest` and θ from y, and returns what is left of θ: Newton steps on shares that sum to about 1. */
export function refineThreshold(y: usize, largest: v128, threshold: v128): v128 {
  const end = y + labelBytes
  for (let at = y; at < end; at += 16) v128.store(at, f32x4.sub(f32x4.sub(v128.load(at), largest), threshold))
  let rest = zero()
  for (let left = 3; left > 0; left--) {
    let excess = f32x4.splat(-1)
    let count = i32x4.splat(0)
    for (let at = y; at < end; at += 16) {
      const share = f32x4.sub(v128.load(at), rest)
      const active = f32x4.gt(share, zero())
      excess = f32x4.add(excess, v128.and(share, active))
      count = i32x4.sub(count, active)
    }
    rest = f32x4.add(rest, f32x4.div(excess, f32x4.convert_i32x4_s(count)))
  }
  return rest
}

/** The factor that takes a point of this squared length into the ball. 0 / 0 gives 1. */
// @inline
export function ballScale(square: v128, radius: v128): v128 {
  return f32x4.pmin(f32x4.splat(1), f32x4.div(radius, f32x4.sqrt(square)))
}
