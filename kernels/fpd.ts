// The fast primal-dual method. The "lead" is ū, times A unless A is a multiple of the identity.
import { Slot } from '../src/engines/cpu/protocol'
import { projectEnvelope } from './dykstra'
import {
  address, bandStart, bands, costs, dualBytes, dualRowBytes, dualX, dualY, dualZ, flows, labelBytes, matrix, number,
  rowBlocks, rows, rowsDeeper, rowsDown, scalar, scratch, shares, slabRows, volume,
} from './job'
import { addProduct, hasRight, overshoot, radiusAt, rightOf, zero } from './lanes'
import { ballScale, divergence, embed, mixedDivergence, simplexThreshold } from './operators'

@inline function primalBlocks(row: i32, lead: usize, inVolume: bool, mixed: bool): void {
  const step = f32x4.splat(<f32>number(Slot.PrimalStep))
  const factor = f32x4.splat(<f32>scalar)
  const excess = f32x4.splat(<f32>(number(Slot.OverRelaxation) - 1))
  const bytes = labelBytes
  const y = scratch
  let cost = costs + <usize>row * rowBlocks * bytes
  let share = shares + <usize>row * rowBlocks * bytes
  for (let dual = <usize>row * dualRowBytes, end = dual + dualRowBytes; dual < end; dual += dualBytes) {
    if (mixed) mixedDivergence(y, dual, inVolume)
    let largest = f32x4.splat(-Infinity)
    let second = largest
    let third = largest
    for (let l: usize = 0; l < bytes; l += 16) {
      const pull = mixed ? v128.load(y + l) : f32x4.mul(factor, divergence(dual + l, inVolume))
      const value = addProduct(v128.load(share + l), step, f32x4.sub(pull, v128.load(cost + l)))
      v128.store(y + l, value)
      third = f32x4.pmax(third, f32x4.pmin(second, value))
      second = f32x4.pmax(second, f32x4.pmin(largest, value))
      largest = f32x4.pmax(largest, value)
    }
    const threshold = simplexThreshold(y, largest, second, third)
    for (let l: usize = 0; l < bytes; l += 16) {
      const projected = f32x4.pmax(zero(), f32x4.sub(f32x4.sub(v128.load(y + l), largest), threshold))
      const move = f32x4.sub(projected, v128.load(share + l))
      v128.store((mixed ? y : lead) + l, f32x4.add(projected, move))
      v128.store(share + l, addProduct(projected, excess, move))
    }
    if (mixed) embed(lead, y)
    lead += dualBytes
    cost += bytes
    share += bytes
  }
}

function primalRow(row: i32, lead: usize): void {
  if (matrix) primalBlocks(row, lead, volume, true)
  else if (volume) primalBlocks(row, lead, true, false)
  else primalBlocks(row, lead, false, false)
}

@inline function dualBlocks(row: i32, lead: usize, down: usize, deeper: usize, inVolume: bool, envelope: bool): void {
  const step = f32x4.splat(<f32>(number(Slot.DualStep) * scalar))
  const excess = f32x4.splat(<f32>(number(Slot.OverRelaxation) - 1))
  const bytes = dualBytes
  const alongX = dualX + <usize>row * dualRowBytes
  const alongY = dualY + <usize>row * dualRowBytes
  const alongZ = dualZ + <usize>row * dualRowBytes
  for (let block = 0, start: usize = 0; block < rowBlocks; block++, start += bytes) {
    const inside = hasRight(block)
    const end = start + bytes
    let square = zero()
    for (let at = start, kept = scratch; at < end; at += 16, kept += 48) {
      const here = v128.load(lead + at)
      const x = addProduct(v128.load(alongX + at), step, v128.and(f32x4.sub(rightOf(lead + at, bytes), here), inside))
      const y = addProduct(v128.load(alongY + at), step, f32x4.sub(v128.load(down + at), here))
      v128.store(kept, x)
      v128.store(kept, y, 16)
      square = f32x4.add(square, addProduct(f32x4.mul(x, x), y, y))
      if (inVolume) {
        const z = addProduct(v128.load(alongZ + at), step, f32x4.sub(v128.load(deeper + at), here))
        v128.store(kept, z, 32)
        square = addProduct(square, z, z)
      }
    }
    if (envelope) projectEnvelope(scratch, <usize>row * rowBlocks + block)
    const scale = envelope ? f32x4.splat(1) : ballScale(square, radiusAt(<usize>row * rowBlocks + block))
    for (let at = start, kept = scratch; at < end; at += 16, kept += 48) {
      v128.store(alongX + at, overshoot(v128.load(alongX + at), f32x4.mul(v128.load(kept), scale), excess))
      v128.store(alongY + at, overshoot(v128.load(alongY + at), f32x4.mul(v128.load(kept, 16), scale), excess))
      if (inVolume) {
        v128.store(alongZ + at, overshoot(v128.load(alongZ + at), f32x4.mul(v128.load(kept, 32), scale), excess))
      }
    }
  }
}

function dualRow(row: i32, lead: usize, down: usize, deeper: usize): void {
  if (flows) dualBlocks(row, lead, down, deeper, volume, true)
  else if (volume) dualBlocks(row, lead, down, deeper, true, false)
  else dualBlocks(row, lead, down, deeper, false, false)
}

/** `next` is the lead of the following slab, or `lead` again at the end of the grid. */
function dualSlab(slab: i32, lead: usize, next: usize): void {
  for (let row = slab * slabRows, end = row + slabRows; row < end; row++) {
    dualRow(row, lead, volume ? lead + rowsDown(row) * dualRowBytes : next, next)
    lead += dualRowBytes
    next += dualRowBytes
  }
}

/** A band keeps the lead of its first slab, and takes turns with two more. */
function slabLead(band: i32, slab: i32): usize {
  const place = slab == bandStart(band, rows / slabRows) ? 2 : slab & 1
  return address(Slot.Lead) + <usize>(3 * band + place) * slabRows * dualRowBytes
}

/** Both halves in one pass over memory: the dual half follows one slab behind, and leaves out the band's last. */
export function fpdSweep(band: i32): void {
  const first = bandStart(band, rows / slabRows)
  for (let slab = first, end = bandStart(band + 1, rows / slabRows); slab < end; slab++) {
    const lead = slabLead(band, slab)
    for (let row = 0; row < slabRows; row++) primalRow(slab * slabRows + row, lead + row * dualRowBytes)
    if (slab > first) dualSlab(slab - 1, slabLead(band, slab - 1), lead)
  }
}

/** The dual half of a band's last slab, which needs the next band's first. */
export function fpdSeam(band: i32): void {
  const last = bandStart(band + 1, rows / slabRows) - 1
  const lead = slabLead(band, last)
  dualSlab(last, lead, band + 1 < bands ? slabLead(band + 1, last + 1) : lead)
}

// In the paper's order the lead outlives an iteration, so these keep it for the whole grid.

@inline function rowLead(row: i32): usize {
  return address(Slot.Lead) + <usize>row * dualRowBytes
}

export function fpdDualRow(row: i32): void {
  dualRow(row, rowLead(row), rowLead(row + rowsDown(row)), rowLead(row + rowsDeeper(row)))
}

export function fpdPrimalRow(row: i32): void {
  primalRow(row, rowLead(row))
}
