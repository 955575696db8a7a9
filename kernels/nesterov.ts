// Nesterov's method. The anchor is x, the lead follows it, and the second dual field is V.
import { Slot } from '../src/engines/cpu/protocol'
import { address, costs, dualBytes, labelBytes, number, rowBlocks, scratch, shares } from './job'
import { addProduct } from './lanes'
import { axisAt, axisCount, leadGradient, projectDual, projectShares, pull, storeLead } from './stages'

export function nesterovDualRow(row: i32): void {
  const count = number(Slot.Iteration)
  const fresh = f32x4.splat(<f32>(2 / (count + 2)))
  for (let column = 0, block = <usize>row * rowBlocks; column < rowBlocks; column++, block++) {
    leadGradient(scratch, row, column, number(Slot.DualStep))
    projectDual(scratch, block)
    for (let axis = 0; axis < axisCount(); axis++) {
      const latest = axisAt(Slot.SecondX, axis, block)
      const mean = axisAt(Slot.DualX, axis, block)
      for (let k: usize = 0, from = scratch + (axis << 4); k < dualBytes; k += 16, from += 48) {
        const old = v128.load(mean + k)
        const moved = addProduct(old, fresh, f32x4.sub(v128.load(from), old))
        v128.store(latest + k, v128.load(from))
        v128.store(mean + k, count > 0 ? moved : v128.load(from))
      }
    }
  }
}

export function nesterovPrimalRow(row: i32): void {
  const step = f32x4.splat(<f32>number(Slot.PrimalStep))
  const longStep = f32x4.splat(<f32>number(Slot.LongStep))
  const mix = f32x4.splat(<f32>(2 / (number(Slot.Iteration) + 3)))
  const near = scratch
  const far = scratch + labelBytes
  for (let block = <usize>row * rowBlocks, end = block + rowBlocks; block < end; block++) {
    const anchor = address(Slot.Anchor) + block * labelBytes
    const cost = costs + block * labelBytes
    pull(near, Slot.SecondX, block)
    pull(far, Slot.DualX, block)
    for (let l: usize = 0; l < labelBytes; l += 16) {
      v128.store(
        near + l,
        addProduct(v128.load(anchor + l), step, f32x4.sub(v128.load(near + l), v128.load(cost + l))),
      )
      v128.store(far + l, f32x4.mul(longStep, f32x4.sub(v128.load(far + l), v128.load(cost + l))))
    }
    projectShares(near)
    projectShares(far)
    for (let l: usize = 0; l < labelBytes; l += 16) {
      const share = v128.load(near + l)
      v128.store(shares + block * labelBytes + l, share)
      v128.store(anchor + l, addProduct(share, mix, f32x4.sub(v128.load(far + l), share)))
    }
    storeLead(block, anchor)
  }
}
