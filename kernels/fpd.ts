// The fast primal-dual method. The "lead" is ū, times A unless A is a multiple of the identity.
import { Slot } from '../src/engines/cpu/protocol'
import { dualRow } from './fpd-dual'
import { primalRow } from './fpd-primal'
import { address, bandStart, bands, dualRowBytes, rows, rowsDeeper, rowsDown, slabRows, volume } from './job'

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
  const place = slab === bandStart(band, rows / slabRows) ? 2 : slab & 1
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

// @inline
function rowLead(row: i32): usize {
  return address(Slot.Lead) + <usize>row * dualRowBytes
}

export function fpdDualRow(row: i32): void {
  dualRow(row, rowLead(row), rowLead(row + rowsDown(row)), rowLead(row + rowsDeeper(row)))
}

export function fpdPrimalRow(row: i32): void {
  primalRow(row, rowLead(row))
}
