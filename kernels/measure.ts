// The energies while solving: each pixel in float32, their sums in float64.
import {
  costs,
  dualBytes,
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
import { accumulate, addProduct, hasRight, radiusAt, rightOf, total, zero } from './lanes'
import { divergence, embed, mixedDivergence } from './operators'

/** ‖A (other − here)‖² for the L vectors at two addresses, or with `other` at 0 for the right neighbours. */
function mixedSquare(here: usize, other: usize, inside: v128): v128 {
  for (let l: usize = 0; l < labelBytes; l += 16) {
    const next = other ? v128.load(other + l) : rightOf(here + l, labelBytes)
    v128.store(scratch + l, f32x4.sub(next, v128.load(here + l)))
  }
  const embedded = scratch + labelBytes
  embed(embedded, scratch)
  let square = zero()
  for (let k: usize = 0; k < dualBytes; k += 16)
    square = addProduct(square, v128.load(embedded + k), v128.load(embedded + k))
  return other ? square : v128.and(square, inside)
}

/** ‖∇u Aᵀ‖ of a block. */
// @inline
function euclideanLength(here: usize, down: usize, deeper: usize, inside: v128): v128 {
  let square = zero()
  if (matrix) {
    square = f32x4.add(mixedSquare(here, 0, inside), mixedSquare(here, down, inside))
    if (volume) square = f32x4.add(square, mixedSquare(here, deeper, inside))
  } else {
    for (let l: usize = 0; l < labelBytes; l += 16) {
      const share = v128.load(here + l)
      const x = v128.and(f32x4.sub(rightOf(here + l, labelBytes), share), inside)
      const y = f32x4.sub(v128.load(down + l), share)
      const z = f32x4.sub(v128.load(deeper + l), share)
      square = f32x4.add(square, addProduct(addProduct(f32x4.mul(x, x), y, y), z, z))
    }
  }
  return f32x4.mul(f32x4.sqrt(square), f32x4.splat(<f32>scalar))
}

export function measureRow(row: i32): void {
  const factor = f32x4.splat(<f32>scalar)
  const down = rowsDown(row) * rowBlocks * labelBytes
  const deeper = rowsDeeper(row) * rowBlocks * labelBytes
  let primal = zero()
  let dual = zero()
  let magnitude = zero()
  for (let column = 0, block = <usize>row * rowBlocks; column < rowBlocks; column++, block++) {
    const share = shares + block * labelBytes
    const cost = costs + block * labelBytes
    const boundary = f32x4.mul(
      radiusAt(block),
      euclideanLength(share, share + down, share + deeper, hasRight(column)),
    )
    if (matrix) mixedDivergence(scratch, block * dualBytes, volume)
    let data = zero()
    let lowest = f32x4.splat(Infinity)
    for (let l: usize = 0; l < labelBytes; l += 16) {
      const pull = matrix
        ? v128.load(scratch + l)
        : f32x4.mul(factor, divergence(block * dualBytes + l, volume))
      data = addProduct(data, v128.load(cost + l), v128.load(share + l))
      lowest = f32x4.pmin(lowest, f32x4.sub(v128.load(cost + l), pull))
    }
    primal = accumulate(primal, f32x4.add(data, boundary))
    dual = accumulate(dual, lowest)
    magnitude = accumulate(magnitude, f32x4.add(f32x4.add(f32x4.abs(data), boundary), f32x4.abs(lowest)))
  }
  storeRowSums(row, total(primal), total(dual), total(magnitude))
}
