// Between a grid and one of half its size, as Workspace.coarsen and seedFrom define it. The job is the grid written to.
import { Slot } from '../src/engines/cpu/protocol'
import {
  address,
  costs,
  dualBytes,
  dualX,
  dualY,
  dualZ,
  flowBytes,
  flows,
  height,
  labelBytes,
  number,
  rowBlocks,
  rowsDeeper,
  rowsDown,
  scratch,
  shares,
  volume,
  weights,
} from './job'
import { hasRight, isReal, leftOf, zero } from './lanes'

// @inline
function evens(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 2, 4, 6)
}

// @inline
function odds(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 1, 3, 5, 7)
}

/** The dearest that a label may count as, in a fine block. */
// @inline
function ceilingOf(cost: usize): v128 {
  let lowest = v128.load(cost)
  let l: usize = 16
  do lowest = f32x4.pmin(lowest, v128.load(cost + l))
  while ((l += 16) < labelBytes)
  return f32x4.add(lowest, f32x4.splat(<f32>number(Slot.CostRange)))
}

function addFineRow(row: i32, fineRow: i32, share: f32, first: bool): void {
  const fineBlocks = (<i32>number(Slot.OtherWidth) + 3) >> 2
  for (let column = 0; column < rowBlocks; column++) {
    const block = <usize>row * rowBlocks + column
    const fine = <usize>fineRow * fineBlocks + 2 * column
    const hasSecond = 2 * column + 1 < fineBlocks
    const left = address(Slot.OtherCosts) + fine * labelBytes
    const right = hasSecond ? left + labelBytes : scratch
    const leftCeiling = ceilingOf(left)
    const rightCeiling = ceilingOf(right)
    const target = costs + block * labelBytes
    let l: usize = 0
    do {
      const a = f32x4.pmin(v128.load(left + l), leftCeiling)
      const b = f32x4.pmin(v128.load(right + l), rightCeiling)
      const mean = f32x4.mul(f32x4.splat(share), f32x4.add(evens(a, b), odds(a, b)))
      v128.store(target + l, first ? mean : f32x4.add(v128.load(target + l), mean))
    } while ((l += 16) < labelBytes)
    if (!weights) continue
    const a = v128.load(address(Slot.OtherWeights) + (fine << 4))
    const b = hasSecond ? v128.load(address(Slot.OtherWeights) + (fine << 4), 16) : zero()
    const at = weights + (block << 4)
    v128.store(
      at,
      f32x4.add(v128.load(at), f32x4.mul(f32x4.splat(share), f32x4.add(evens(a, b), odds(a, b)))),
    )
  }
}

export function coarsenRow(row: i32): void {
  const fineHeight = <i32>number(Slot.OtherHeight)
  const top = 2 * (row % height)
  const front = 2 * (row / height)
  memory.fill(scratch, 0, labelBytes)
  for (let z = front; z < min(front + 2, <i32>number(Slot.OtherDepth)); z++) {
    for (let y = top; y < min(top + 2, fineHeight); y++)
      addFineRow(row, z * fineHeight + y, volume ? 0.125 : 0.25, z === front && y === top)
  }
}

// @inline
function doubled(vector: v128, upper: bool): v128 {
  return upper ? v128.shuffle<f32>(vector, vector, 2, 2, 3, 3) : v128.shuffle<f32>(vector, vector, 0, 0, 1, 1)
}

/** Along its own axis, v at an odd index is twice the coarse one, and at an even index the sum of the two around it. */
// @inline
function refined(coarse: usize, back: usize, upper: bool, mask: v128): v128 {
  return v128.and(doubled(f32x4.add(v128.load(coarse), v128.load(coarse - back)), upper), mask)
}

export function refineRow(row: i32): void {
  const coarseBlocks = (<i32>number(Slot.OtherWidth) + 3) >> 2
  const coarseHeight = <i32>number(Slot.OtherHeight)
  const y = row % height
  const z = row / height
  const up = y & 1 ? 0 : <usize>coarseBlocks * dualBytes
  const before = z & 1 ? 0 : <usize>coarseBlocks * dualBytes * coarseHeight
  const coarseX = address(Slot.OtherDualX)
  const coarseY = address(Slot.OtherDualY)
  // The flows are zero already. But a fresh page that is read before it is written faults twice.
  for (let at: usize = 0; flows && at < flowBytes * rowBlocks; at += 4096)
    store<u8>(flows + flowBytes * rowBlocks * row + at, 0)
  for (let column = 0; column < rowBlocks; column++) {
    const block = <usize>row * rowBlocks + column
    const coarse = <usize>((z >> 1) * coarseHeight + (y >> 1)) * coarseBlocks + (column >> 1)
    const upper = (column & 1) === 1
    const real = isReal(column)
    const inside = hasRight(column)
    const hasBelow = rowsDown(row) ? real : zero()
    const share = address(Slot.OtherShares) + coarse * labelBytes
    for (let l: usize = 0; l < labelBytes; l += 16) {
      v128.store(
        shares + block * labelBytes + l,
        v128.bitselect(doubled(v128.load(share + l), upper), f32x4.splat(l ? 0 : 1), real),
      )
    }
    for (
      let to = block * dualBytes, from = coarse * dualBytes, end = to + dualBytes;
      to < end;
      to += 16, from += 16
    ) {
      const here = v128.load(coarseX + from)
      const left = leftOf(coarseX + from, dualBytes)
      const beside = upper
        ? v128.shuffle<f32>(left, here, 2, 6, 3, 7)
        : v128.shuffle<f32>(left, here, 0, 4, 1, 5)
      v128.store(dualX + to, v128.and(f32x4.add(doubled(here, upper), beside), inside))
      v128.store(dualY + to, refined(coarseY + from, up, upper, hasBelow))
      if (volume)
        v128.store(
          dualZ + to,
          refined(address(Slot.OtherDualZ) + from, before, upper, rowsDeeper(row) ? real : zero()),
        )
    }
  }
}
