// Once the DCT has split the other axes, (I + β ∇ᵀ∇) is tridiagonal along each row. Four rows are solved at once.
import { Slot } from '../src/engines/cpu/protocol'
import {
  address,
  bandStart,
  dualBytes,
  dualRowBytes,
  lines,
  number,
  rowBlocks,
  rows,
  scratch,
  width,
} from './job'
import { addProduct, zero } from './lanes'

// @inline
function transpose(a: usize, b: usize, c: usize, d: usize, p: usize, q: usize, r: usize, s: usize): void {
  const lowAB = v128.shuffle<f32>(v128.load(a), v128.load(b), 0, 4, 1, 5)
  const highAB = v128.shuffle<f32>(v128.load(a), v128.load(b), 2, 6, 3, 7)
  const lowCD = v128.shuffle<f32>(v128.load(c), v128.load(d), 0, 4, 1, 5)
  const highCD = v128.shuffle<f32>(v128.load(c), v128.load(d), 2, 6, 3, 7)
  v128.store(p, v128.shuffle<f64>(lowAB, lowCD, 0, 2))
  v128.store(q, v128.shuffle<f64>(lowAB, lowCD, 1, 3))
  v128.store(r, v128.shuffle<f64>(highAB, highCD, 0, 2))
  v128.store(s, v128.shuffle<f64>(highAB, highCD, 1, 3))
}

/** Moves four rows of the lead to or from the lines, where a vector holds one pixel of each. */
// @inline
function exchangeRows(row: i32, toLines: bool): void {
  const a = address(Slot.Lead) + <usize>row * dualRowBytes
  const b = a + min(1, rows - 1 - row) * dualRowBytes
  const c = a + min(2, rows - 1 - row) * dualRowBytes
  const d = a + min(3, rows - 1 - row) * dualRowBytes
  for (let start: usize = 0; start < dualRowBytes; start += dualBytes) {
    for (let at = start, p = lines + 4 * start; at < start + dualBytes; at += 16, p += 16) {
      if (toLines)
        transpose(a + at, b + at, c + at, d + at, p, p + dualBytes, p + 2 * dualBytes, p + 3 * dualBytes)
      else transpose(p, p + dualBytes, p + 2 * dualBytes, p + 3 * dualBytes, a + at, b + at, c + at, d + at)
    }
  }
}

/** Thomas's algorithm. It carries each pivot's excess over β, which needs no subtraction and so loses no digits. */
function solveRows(row: i32): void {
  const eigenvalues = v128.load(address(Slot.Eigenvalues) + ((<usize>row) << 2))
  const product = f32x4.splat(<f32>(number(Slot.PrimalStep) * number(Slot.DualStep)))
  const rowSquares = address(Slot.RowSquares)
  const one = f32x4.splat(1)
  const bytes = dualBytes
  const ratios = 4 * dualRowBytes
  const last = lines + (width - 1) * bytes
  memory.fill(scratch, 0, 2 * bytes)
  for (let pixel = lines; pixel <= last; pixel += bytes) {
    for (let k: usize = 0; k < bytes; k += 16) {
      const coupling = f32x4.mul(product, v128.load32_splat(rowSquares + (k >> 2)))
      const excess = f32x4.add(addProduct(one, coupling, eigenvalues), v128.load(scratch + k))
      const inverse = f32x4.div(one, pixel === last ? excess : f32x4.add(excess, coupling))
      const ratio = f32x4.mul(coupling, inverse)
      const value = f32x4.add(v128.load(pixel + k), v128.load(scratch + bytes + k))
      v128.store(scratch + k, f32x4.mul(ratio, excess))
      v128.store(scratch + bytes + k, f32x4.mul(ratio, value))
      v128.store(pixel + k, f32x4.mul(inverse, value))
      v128.store(pixel + k + ratios, ratio)
    }
  }
  for (let at = last - 16; at >= lines; at -= 16) {
    v128.store(at, addProduct(v128.load(at), v128.load(at + ratios), v128.load(at + bytes)))
  }
  for (let at = last + bytes; at < lines + 4 * rowBlocks * bytes; at += 16) v128.store(at, zero())
}

export function tridiagonalBand(band: i32): void {
  const groups = (rows + 3) >> 2
  for (let group = bandStart(band, groups), end = bandStart(band + 1, groups); group < end; group++) {
    exchangeRows(group << 2, true)
    solveRows(group << 2)
    exchangeRows(group << 2, false)
  }
}
