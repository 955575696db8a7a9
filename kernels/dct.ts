// The DCT of the lead down its columns or through its slices, with the tables of src/engines/dct-plan.ts.
// Two real lines travel as one complex line.
import { Slot } from '../src/engines/cpu/protocol'
import { fft, productImaginary, productReal, storeElement } from './fft'
import { address, bandStart, dualRowBytes, lines, number, rows } from './job'
import { addProduct, zero } from './lanes'

let length: i32 = 0
let fftLength: i32 = 0
let twiddles: usize = 0
let shift: usize = 0
let chirp: usize = 0
let spectrum: usize = 0

function loadTables(): void {
  length = <i32>number(Slot.LineLength)
  fftLength = <i32>number(Slot.FftLength)
  twiddles = address(Slot.Tables)
  shift = twiddles + (fftLength << 3)
  chirp = shift + (length << 3)
  spectrum = chirp + (length << 3)
}

// @inline
function otherBuffer(buffer: usize): usize {
  return buffer === lines ? lines + (fftLength << 5) : lines
}

/** Multiplies elements by a table, with a conjugation before or after. */
// @inline
function multiply(values: usize, table: usize, count: i32, conjugateFirst: bool, conjugateLast: bool): void {
  for (const end = values + (count << 5); values < end; values += 32, table += 8) {
    if (conjugateFirst) v128.store(values, f32x4.neg(v128.load(values, 16)), 16)
    const imaginary = productImaginary(values, table)
    storeElement(values, productReal(values, table), conjugateLast ? f32x4.neg(imaginary) : imaginary)
  }
}

/** The DFT of the first buffer, at any length. Returns where it is. */
function transform(): usize {
  if (fftLength === length) return fft(lines, otherBuffer(lines), length, twiddles)
  multiply(lines, chirp, length, false, false)
  memory.fill(lines + (length << 5), 0, (fftLength - length) << 5)
  const spread = fft(lines, otherBuffer(lines), fftLength, twiddles)
  multiply(spread, spectrum, fftLength, false, true)
  const convolved = fft(spread, otherBuffer(spread), fftLength, twiddles)
  multiply(convolved, chirp, length, true, false)
  return convolved
}

/** Even samples go to the front, and odd ones backwards from the end. */
// @inline
function placeOf(sample: i32): usize {
  return (<usize>(sample & 1 ? length - 1 - (sample >> 1) : sample >> 1)) << 5
}

function forward(first: usize, second: usize, stride: usize): void {
  for (let j = 0; j < length; j++) {
    storeElement(lines + placeOf(j), v128.load(first + j * stride), v128.load(second + j * stride))
  }
  const result = transform()
  const half = f32x4.splat(0.5)
  for (let k = 0; k < length; k++) {
    const here = result + (k << 5)
    const mirror = result + ((k ? length - k : 0) << 5)
    const cosine = f32x4.mul(half, v128.load32_splat(shift + (k << 3)))
    const sine = f32x4.mul(half, v128.load32_splat(shift + (k << 3), 4))
    const realSum = f32x4.add(v128.load(here), v128.load(mirror))
    const imaginarySum = f32x4.add(v128.load(here, 16), v128.load(mirror, 16))
    const ofSecond = addProduct(
      f32x4.mul(cosine, imaginarySum),
      sine,
      f32x4.sub(v128.load(here), v128.load(mirror)),
    )
    v128.store(second + k * stride, ofSecond)
    v128.store(
      first + k * stride,
      addProduct(f32x4.mul(cosine, realSum), sine, f32x4.sub(v128.load(mirror, 16), v128.load(here, 16))),
    )
  }
}

/** The inverse DFT is the DFT between two conjugations. */
function backward(first: usize, second: usize, stride: usize): void {
  for (let k = 0; k < length; k++) {
    const mirror = (length - k) * stride
    const at = lines + (k << 5)
    const real = f32x4.add(v128.load(first + k * stride), k ? v128.load(second + mirror) : zero())
    storeElement(at, real, f32x4.sub(k ? v128.load(first + mirror) : zero(), v128.load(second + k * stride)))
  }
  multiply(lines, shift, length, false, false)
  const result = transform()
  const part = f32x4.splat(1 / <f32>length)
  for (let j = 0; j < length; j++) {
    v128.store(second + j * stride, f32x4.mul(f32x4.neg(part), v128.load(result + placeOf(j), 16)))
    v128.store(first + j * stride, f32x4.mul(part, v128.load(result + placeOf(j))))
  }
}

export function dctBand(band: i32, inverse: bool): void {
  loadTables()
  const lineRows = <i32>number(Slot.LineRows)
  const stride = dualRowBytes * lineRows
  const pairs = <i32>((stride + 16) >> 5)
  const count = pairs * (rows / (lineRows * length))
  for (let pair = bandStart(band, count), end = bandStart(band + 1, count); pair < end; pair++) {
    const offset = (<usize>(pair % pairs)) << 5
    const first = address(Slot.Lead) + <usize>(pair / pairs) * stride * length + offset
    // An odd line out is paired with itself.
    const second = offset + 16 < stride ? first + 16 : first
    if (inverse) backward(first, second, stride)
    else forward(first, second, stride)
  }
}
