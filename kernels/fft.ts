// Stockham's FFT on four lines at once. An element is two vectors: the real parts, then the imaginary ones.
import { addProduct } from './lanes'

/** Re of the element at `at` times the complex float32 at `factor`. */
// @inline
export function productReal(at: usize, factor: usize): v128 {
  const real = f32x4.mul(v128.load(at), v128.load32_splat(factor))
  return f32x4.sub(real, f32x4.mul(v128.load(at, 16), v128.load32_splat(factor, 4)))
}

// @inline
export function productImaginary(at: usize, factor: usize): v128 {
  return addProduct(
    f32x4.mul(v128.load(at), v128.load32_splat(factor, 4)),
    v128.load(at, 16),
    v128.load32_splat(factor),
  )
}

// @inline
export function storeElement(at: usize, real: v128, imaginary: v128): void {
  v128.store(at, real)
  v128.store(at, imaginary, 16)
}

/** Stores a − i·b and a + i·b, the two outputs of a butterfly that mirror each other. */
// @inline
function storeMirrored(first: usize, second: usize, ar: v128, ai: v128, br: v128, bi: v128): void {
  storeElement(first, f32x4.add(ar, bi), f32x4.sub(ai, br))
  storeElement(second, f32x4.sub(ar, bi), f32x4.add(ai, br))
}

// @inline
function mix(a: v128, p: f32, b: v128, q: f32): v128 {
  return addProduct(f32x4.mul(a, f32x4.splat(p)), b, f32x4.splat(q))
}

const COS_72: f32 = 0.30901699437494745
const COS_144: f32 = -0.8090169943749475
const SIN_72: f32 = 0.9510565162951535
const SIN_144: f32 = 0.5877852522924731
const SIN_120: f32 = 0.8660254037844386

/** Inputs are `gap` bytes apart and outputs `step`; input t is first turned by the twiddle at `twiddles + t·turn`. */
// @inline
function butterfly(
  radix: i32,
  from: usize,
  gap: usize,
  to: usize,
  step: usize,
  twiddles: usize,
  turn: usize,
): void {
  const r0 = v128.load(from)
  const i0 = v128.load(from, 16)
  const r1 = productReal(from + gap, twiddles + turn)
  const i1 = productImaginary(from + gap, twiddles + turn)
  if (radix === 2) {
    storeElement(to, f32x4.add(r0, r1), f32x4.add(i0, i1))
    storeElement(to + step, f32x4.sub(r0, r1), f32x4.sub(i0, i1))
    return
  }
  const rLast = productReal(from + (radix - 1) * gap, twiddles + (radix - 1) * turn)
  const iLast = productImaginary(from + (radix - 1) * gap, twiddles + (radix - 1) * turn)
  const rSum = f32x4.add(r1, rLast)
  const iSum = f32x4.add(i1, iLast)
  const rSpread = f32x4.sub(r1, rLast)
  const iSpread = f32x4.sub(i1, iLast)
  if (radix === 3) {
    const sine = f32x4.splat(SIN_120)
    storeElement(to, f32x4.add(r0, rSum), f32x4.add(i0, iSum))
    storeMirrored(
      to + step,
      to + 2 * step,
      mix(r0, 1, rSum, -0.5),
      mix(i0, 1, iSum, -0.5),
      f32x4.mul(sine, rSpread),
      f32x4.mul(sine, iSpread),
    )
    return
  }
  const r2 = productReal(from + 2 * gap, twiddles + 2 * turn)
  const i2 = productImaginary(from + 2 * gap, twiddles + 2 * turn)
  if (radix === 4) {
    const rEven = f32x4.add(r0, r2)
    const iEven = f32x4.add(i0, i2)
    storeElement(to, f32x4.add(rEven, rSum), f32x4.add(iEven, iSum))
    storeElement(to + 2 * step, f32x4.sub(rEven, rSum), f32x4.sub(iEven, iSum))
    storeMirrored(to + step, to + 3 * step, f32x4.sub(r0, r2), f32x4.sub(i0, i2), rSpread, iSpread)
    return
  }
  const r3 = productReal(from + 3 * gap, twiddles + 3 * turn)
  const i3 = productImaginary(from + 3 * gap, twiddles + 3 * turn)
  const rInner = f32x4.add(r2, r3)
  const iInner = f32x4.add(i2, i3)
  const rGap = f32x4.sub(r2, r3)
  const iGap = f32x4.sub(i2, i3)
  storeElement(to, f32x4.add(r0, f32x4.add(rSum, rInner)), f32x4.add(i0, f32x4.add(iSum, iInner)))
  storeMirrored(
    to + step,
    to + 4 * step,
    f32x4.add(r0, mix(rSum, COS_72, rInner, COS_144)),
    f32x4.add(i0, mix(iSum, COS_72, iInner, COS_144)),
    mix(rSpread, SIN_72, rGap, SIN_144),
    mix(iSpread, SIN_72, iGap, SIN_144),
  )
  storeMirrored(
    to + 2 * step,
    to + 3 * step,
    f32x4.add(r0, mix(rSum, COS_144, rInner, COS_72)),
    f32x4.add(i0, mix(iSum, COS_144, iInner, COS_72)),
    mix(rSpread, SIN_144, rGap, -SIN_72),
    mix(iSpread, SIN_144, iGap, -SIN_72),
  )
}

/** Joins transforms of `done` elements, `radix` at a time. */
// @inline
function stage(radix: i32, from: usize, to: usize, length: i32, done: i32, twiddles: usize): void {
  const gap = (<usize>(length / radix)) << 5
  const step = (<usize>done) << 5
  const unit = (<usize>(length / (done * radix))) << 3
  for (const end = from + gap; from < end; to += (radix - 1) * step) {
    for (let turn: usize = 0, last = from + step; from < last; from += 32, to += 32, turn += unit) {
      butterfly(radix, from, gap, to, step, twiddles, turn)
    }
  }
}

/** `length` has no factors but 2, 3 and 5. Returns which of the two buffers holds the result. */
export function fft(values: usize, spare: usize, length: i32, twiddles: usize): usize {
  for (let done = 1; done < length;) {
    const rest = length / done
    const radix = rest % 4 === 0 ? 4 : rest % 2 === 0 ? 2 : rest % 3 === 0 ? 3 : 5
    if (radix === 4) stage(4, values, spare, length, done, twiddles)
    else if (radix === 2) stage(2, values, spare, length, done, twiddles)
    else if (radix === 3) stage(3, values, spare, length, done, twiddles)
    else stage(5, values, spare, length, done, twiddles)
    const result = spare
    spare = values
    values = result
    done *= radix
  }
  return values
}
