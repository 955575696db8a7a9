// Douglas-Rachford. The anchor is ū, and the second dual field is q. The linear system is solved in the lead, for
// A u′ alone: A's rows are orthogonal, so with r = 2u − ū the rest is u′ = r + Aᵀ (A Aᵀ)⁻¹ (A u′ − A r).
import { Slot } from '../src/engines/cpu/protocol'
import {
  address,
  costs,
  dualBytes,
  labelBytes,
  matrix,
  number,
  rowBlocks,
  scalar,
  scratch,
  shares,
  volume,
} from './job'
import { addProduct, zero } from './lanes'
import { divergence, divergenceOf, embed, embedTransposed } from './operators'
import {
  axisAt,
  axisCount,
  leadAt,
  leadGradient,
  pointBytes,
  projectDual,
  projectShares,
  pull,
  storeLead,
} from './stages'

// @inline
function anchorAt(block: usize): usize {
  return address(Slot.Anchor) + block * labelBytes
}

/** Needs u in the lead. */
export function drBeginRow(row: i32): void {
  const step = f32x4.splat(<f32>number(Slot.PrimalStep))
  for (let column = 0, block = <usize>row * rowBlocks; column < rowBlocks; column++, block++) {
    pull(scratch, Slot.DualX, block)
    for (let l: usize = 0; l < labelBytes; l += 16) {
      v128.store(
        anchorAt(block) + l,
        addProduct(v128.load(shares + block * labelBytes + l), step, v128.load(scratch + l)),
      )
    }
    leadGradient(scratch, row, column, number(Slot.DualStep))
    for (let axis = 0; axis < axisCount(); axis++) {
      const q = axisAt(Slot.SecondX, axis, block)
      const v = axisAt(Slot.DualX, axis, block)
      for (let k: usize = 0; k < dualBytes; k += 16) {
        v128.store(q + k, f32x4.add(v128.load(v + k), v128.load(scratch + 3 * k + (axis << 4))))
      }
    }
  }
}

export function drProjectRow(row: i32): void {
  const step = f32x4.splat(<f32>-number(Slot.PrimalStep))
  for (let block = <usize>row * rowBlocks, end = block + rowBlocks; block < end; block++) {
    const share = shares + block * labelBytes
    const anchor = anchorAt(block)
    for (let l: usize = 0; l < labelBytes; l += 16) {
      v128.store(
        share + l,
        addProduct(v128.load(anchor + l), step, v128.load(costs + block * labelBytes + l)),
      )
    }
    projectShares(share)
    for (let axis = 0; axis < 3; axis++) {
      const q = axisAt(Slot.SecondX, axis, block)
      for (let k: usize = 0; k < dualBytes; k += 16) {
        v128.store(scratch + 3 * k + (axis << 4), axis < axisCount() ? v128.load(q + k) : zero())
      }
    }
    projectDual(scratch, block)
    for (let axis = 0; axis < axisCount(); axis++) {
      const v = axisAt(Slot.DualX, axis, block)
      for (let k: usize = 0; k < dualBytes; k += 16)
        v128.store(v + k, v128.load(scratch + 3 * k + (axis << 4)))
    }
  }
}

/** target = 2u − ū. */
// @inline
function reflect(target: usize, block: usize): void {
  const anchor = anchorAt(block)
  for (let l: usize = 0; l < labelBytes; l += 16) {
    const share = v128.load(shares + block * labelBytes + l)
    v128.store(target + l, f32x4.sub(f32x4.add(share, share), v128.load(anchor + l)))
  }
}

// @inline
function rowSquare(k: usize): v128 {
  return v128.load32_splat(address(Slot.RowSquares) + (k >> 2))
}

export function drRightSideRow(row: i32): void {
  const step = f32x4.splat(<f32>(number(Slot.PrimalStep) * scalar))
  for (let block = <usize>row * rowBlocks, end = block + rowBlocks; block < end; block++) {
    reflect(scratch, block)
    storeLead(block, scratch)
    const lead = leadAt(block)
    const x = axisAt(Slot.SecondX, 0, block)
    const y = axisAt(Slot.SecondX, 1, block)
    const z = axisAt(Slot.SecondX, 2, block)
    for (let k: usize = 0; k < dualBytes; k += 16) {
      const ofV = divergence(block * dualBytes + k, volume)
      const push = f32x4.sub(f32x4.add(ofV, ofV), divergenceOf(x + k, y + k, z + k, volume))
      v128.store(
        lead + k,
        addProduct(v128.load(lead + k), matrix ? f32x4.mul(step, rowSquare(k)) : step, push),
      )
    }
  }
}

/** Returns the address of u′. */
function solvedShares(block: usize): usize {
  if (!matrix) return leadAt(block)
  const solved = scratch + pointBytes()
  const reflected = solved + labelBytes
  reflect(reflected, block)
  embed(scratch, reflected)
  for (let k: usize = 0; k < dualBytes; k += 16) {
    v128.store(
      scratch + k,
      f32x4.div(f32x4.sub(v128.load(leadAt(block) + k), v128.load(scratch + k)), rowSquare(k)),
    )
  }
  embedTransposed(solved, scratch)
  for (let l: usize = 0; l < labelBytes; l += 16)
    v128.store(solved + l, f32x4.add(v128.load(solved + l), v128.load(reflected + l)))
  return solved
}

export function drUpdateRow(row: i32): void {
  const relaxation = f32x4.splat(<f32>number(Slot.OverRelaxation))
  for (let column = 0, block = <usize>row * rowBlocks; column < rowBlocks; column++, block++) {
    const solved = solvedShares(block)
    const anchor = anchorAt(block)
    for (let l: usize = 0; l < labelBytes; l += 16) {
      const move = f32x4.sub(v128.load(solved + l), v128.load(shares + block * labelBytes + l))
      v128.store(anchor + l, addProduct(v128.load(anchor + l), relaxation, move))
    }
    leadGradient(scratch, row, column, number(Slot.DualStep))
    for (let axis = 0; axis < axisCount(); axis++) {
      const q = axisAt(Slot.SecondX, axis, block)
      const v = axisAt(Slot.DualX, axis, block)
      for (let k: usize = 0; k < dualBytes; k += 16) {
        const move = f32x4.add(
          v128.load(scratch + 3 * k + (axis << 4)),
          f32x4.sub(v128.load(v + k), v128.load(q + k)),
        )
        v128.store(q + k, addProduct(v128.load(q + k), relaxation, move))
      }
    }
  }
}
