// The dual half of FPD.
import { Slot } from '../src/engines/cpu/protocol'
import { MOVED, RAN, dualFlags, dualStep, excess, forced, primalFlags } from './activity'
import { projectEnvelope } from './dykstra'
import { loadFewJob, meanOfFew, outflow, sweepFew } from './dykstra-few'
import {
  dualBytes,
  dualX,
  dualY,
  dualZ,
  flows,
  labelBytes,
  labels,
  matrix,
  number,
  rowBlocks,
  rowsDeeper,
  rowsDown,
  scratch,
  shares,
  volume,
} from './job'
import { addProduct, hasRight, radiusAt, zero } from './lanes'
import { ballScale, embed } from './operators'

/** v + σ ∇ū along x, for one channel. */
// @inline
function ascentAcross(x: usize, here: v128, right: usize, inside: v128): v128 {
  const gradient = f32x4.sub(v128.shuffle<f32>(here, v128.load(right), 1, 2, 3, 4), here)
  return addProduct(v128.load(x), dualStep, v128.and(gradient, inside))
}

// @inline
function ascent(at: usize, here: v128, next: usize): v128 {
  return addProduct(v128.load(at), dualStep, f32x4.sub(v128.load(next), here))
}

/** Stores the over-relaxed v, and returns the bits of the move. */
// @inline
function settle(at: usize, projected: v128): v128 {
  const move = f32x4.sub(projected, v128.load(at))
  v128.store(at, addProduct(projected, excess, move))
  return move
}

// @inline
function settleBoth(x: usize, y: usize, across: v128, along: v128, scale: v128): v128 {
  return v128.or(settle(x, f32x4.mul(across, scale)), settle(y, f32x4.mul(along, scale)))
}

// @inline
function squareOf(x: v128, y: v128): v128 {
  return addProduct(f32x4.mul(x, x), y, y)
}

/** Any number of channels. The last four addresses are leads. Returns the bits of the move. */
// @inline
function anyBlock(
  block: usize,
  inside: v128,
  lead: usize,
  right: usize,
  down: usize,
  deeper: usize,
  inVolume: bool,
  envelope: bool,
): v128 {
  const bytes = dualBytes
  const x = dualX + block * bytes
  const y = dualY + block * bytes
  const z = dualZ + block * bytes
  let square = zero()
  let kept = scratch
  let k: usize = 0
  do {
    const here = v128.load(lead + k)
    const across = ascentAcross(x + k, here, right + k, inside)
    const along = ascent(y + k, here, down + k)
    const through = inVolume ? ascent(z + k, here, deeper + k) : zero()
    v128.store(kept, across)
    v128.store(kept, along, 16)
    if (inVolume) v128.store(kept, through, 32)
    square = f32x4.add(
      square,
      inVolume ? addProduct(squareOf(across, along), through, through) : squareOf(across, along),
    )
    kept += 48
    k += 16
  } while (k < bytes)
  let moved = envelope ? projectEnvelope(scratch, block) : zero()
  const scale = envelope ? f32x4.splat(1) : ballScale(square, radiusAt(block))
  kept = scratch
  k = 0
  do {
    moved = v128.or(moved, settleBoth(x + k, y + k, v128.load(kept), v128.load(kept, 16), scale))
    if (inVolume) moved = v128.or(moved, settle(z + k, f32x4.mul(v128.load(kept, 32), scale)))
    kept += 48
    k += 16
  } while (k < bytes)
  return moved
}

/** A ball in an image with 2 to 4 channels, all in registers. */
// @inline
function smallBlock(block: usize, inside: v128, lead: usize, right: usize, down: usize, count: i32): v128 {
  const x = dualX + block * ((<usize>count) << 4)
  const y = dualY + block * ((<usize>count) << 4)
  let here = v128.load(lead)
  const ax = ascentAcross(x, here, right, inside)
  const ay = ascent(y, here, down)
  here = v128.load(lead, 16)
  const bx = ascentAcross(x + 16, here, right + 16, inside)
  const by = ascent(y + 16, here, down + 16)
  if (count > 2) here = v128.load(lead, 32)
  const cx = count > 2 ? ascentAcross(x + 32, here, right + 32, inside) : ax
  const cy = count > 2 ? ascent(y + 32, here, down + 32) : ay
  if (count > 3) here = v128.load(lead, 48)
  const dx = count > 3 ? ascentAcross(x + 48, here, right + 48, inside) : ax
  const dy = count > 3 ? ascent(y + 48, here, down + 48) : ay
  let square = f32x4.add(squareOf(ax, ay), squareOf(bx, by))
  if (count > 2)
    square = f32x4.add(square, count > 3 ? f32x4.add(squareOf(cx, cy), squareOf(dx, dy)) : squareOf(cx, cy))
  const scale = ballScale(square, radiusAt(block))
  let moved = v128.or(settleBoth(x, y, ax, ay, scale), settleBoth(x + 16, y + 16, bx, by, scale))
  if (count > 2) moved = v128.or(moved, settleBoth(x + 32, y + 32, cx, cy, scale))
  if (count > 3) moved = v128.or(moved, settleBoth(x + 48, y + 48, dx, dy, scale))
  return moved
}

// @inline
function startLabel(
  label: i32,
  point: usize,
  x: usize,
  y: usize,
  flow: usize,
  inside: v128,
  lead: usize,
  right: usize,
  down: usize,
  count: i32,
): void {
  if (label >= count) return
  const k = 16 * label
  const here = v128.load(lead + k)
  v128.store(
    point + 3 * k,
    f32x4.sub(ascentAcross(x + k, here, right + k, inside), outflow(flow + 16, label, count)),
  )
  v128.store(point + 3 * k, f32x4.sub(ascent(y + k, here, down + k), outflow(flow, label, count)), 16)
}

// @inline
function settleAxis(at: usize, point: usize, count: i32): v128 {
  const mean = meanOfFew(point, count)
  let moved = v128.or(
    settle(at, f32x4.sub(v128.load(point), mean)),
    settle(at + 16, f32x4.sub(v128.load(point, 48), mean)),
  )
  if (count > 2) moved = v128.or(moved, settle(at + 32, f32x4.sub(v128.load(point, 96), mean)))
  if (count > 3) moved = v128.or(moved, settle(at + 48, f32x4.sub(v128.load(point, 144), mean)))
  return moved
}

// @inline
function smallEnvelopeBlock(
  block: usize,
  inside: v128,
  lead: usize,
  right: usize,
  down: usize,
  count: i32,
): v128 {
  const x = dualX + block * ((<usize>count) << 4)
  const y = dualY + block * ((<usize>count) << 4)
  const flow = flows + block * (16 * count * (count - 1))
  const point = scratch
  startLabel(0, point, x, y, flow, inside, lead, right, down, count)
  startLabel(1, point, x, y, flow, inside, lead, right, down, count)
  startLabel(2, point, x, y, flow, inside, lead, right, down, count)
  startLabel(3, point, x, y, flow, inside, lead, right, down, count)
  const moved = sweepFew(point, flow, radiusAt(block), count)
  return v128.or(moved, v128.or(settleAxis(x, point, count), settleAxis(y, point + 16, count)))
}

/** `lead`, or where the primal half has skipped the block, its u. */
// @inline
function leadOf(block: usize, flags: u8, lead: usize, spare: i32, mixed: bool): usize {
  const share = shares + block * labelBytes
  if (!mixed) return select<usize>(lead, share, flags & RAN)
  if (flags & RAN) return lead
  embed(scratch + (3 + spare) * dualBytes, share)
  return scratch + (3 + spare) * dualBytes
}

/** `count` is the number of labels for `smallBlock`, or 0. */
// @inline
function dualBlocks(
  row: i32,
  lead: usize,
  down: usize,
  deeper: usize,
  count: i32,
  inVolume: bool,
  mixed: bool,
  envelope: bool,
): void {
  const blocksDown = <usize>rowsDown(row) * rowBlocks
  const blocksDeeper = inVolume ? <usize>rowsDeeper(row) * rowBlocks : 0
  const first = <usize>row * rowBlocks
  let column = 0
  do {
    const block = first + column
    // The last block has no right neighbour, and the next row's flags may be another thread's.
    const toRight = <usize>(column + 1 < rowBlocks)
    const own = load<u8>(primalFlags + block)
    const ofRight = load<u8>(primalFlags + block + toRight)
    const ofDown = load<u8>(primalFlags + block + blocksDown)
    const ofDeeper = inVolume ? load<u8>(primalFlags + block + blocksDeeper) : own
    const stirred = (own | ofRight | ofDown | ofDeeper) & MOVED
    if (stirred | forced | load<u8>(dualFlags + block)) {
      const at = column * dualBytes
      const here = leadOf(block, own, lead + at, 0, mixed)
      const right = leadOf(block + toRight, ofRight, lead + at + toRight * dualBytes, 1, mixed)
      const below = leadOf(block + blocksDown, ofDown, down + at, 2, mixed)
      const behind = inVolume ? leadOf(block + blocksDeeper, ofDeeper, deeper + at, 3, mixed) : here
      const moved =
        count === 0
          ? anyBlock(block, hasRight(column), here, right, below, behind, inVolume, envelope)
          : envelope
            ? smallEnvelopeBlock(block, hasRight(column), here, right, below, count)
            : smallBlock(block, hasRight(column), here, right, below, count)
      store<u8>(dualFlags + block, stirred | ((<u8>v128.any_true(moved)) << 1))
    }
  } while (++column < rowBlocks)
}

// One function for each kind, so that only the kind in use is ever compiled.
function twoLabels(row: i32, lead: usize, down: usize): void {
  dualBlocks(row, lead, down, 0, 2, false, false, false)
}
function threeLabels(row: i32, lead: usize, down: usize): void {
  dualBlocks(row, lead, down, 0, 3, false, false, false)
}
function fourLabels(row: i32, lead: usize, down: usize): void {
  dualBlocks(row, lead, down, 0, 4, false, false, false)
}
function inImage(row: i32, lead: usize, down: usize): void {
  dualBlocks(row, lead, down, 0, 0, false, false, false)
}
function inVolume(row: i32, lead: usize, down: usize, deeper: usize): void {
  dualBlocks(row, lead, down, deeper, 0, true, false, false)
}
function embedded(row: i32, lead: usize, down: usize, deeper: usize): void {
  dualBlocks(row, lead, down, deeper, 0, volume, true, false)
}
function envelope(row: i32, lead: usize, down: usize, deeper: usize): void {
  dualBlocks(row, lead, down, deeper, 0, volume, false, true)
}
function envelopeOfTwo(row: i32, lead: usize, down: usize): void {
  dualBlocks(row, lead, down, 0, 2, false, false, true)
}
function envelopeOfThree(row: i32, lead: usize, down: usize): void {
  dualBlocks(row, lead, down, 0, 3, false, false, true)
}
function envelopeOfFour(row: i32, lead: usize, down: usize): void {
  dualBlocks(row, lead, down, 0, 4, false, false, true)
}

function envelopeRow(row: i32, lead: usize, down: usize, deeper: usize): void {
  loadFewJob()
  if (volume || labels > 4 || number(Slot.Twins) !== 0 || number(Slot.Tolerance) > 0)
    envelope(row, lead, down, deeper)
  else if (labels === 2) envelopeOfTwo(row, lead, down)
  else if (labels === 3) envelopeOfThree(row, lead, down)
  else envelopeOfFour(row, lead, down)
}

/** Takes the leads of the row, of the next one and of the one in the next slice. */
export function dualRow(row: i32, lead: usize, down: usize, deeper: usize): void {
  if (flows) envelopeRow(row, lead, down, deeper)
  else if (matrix) embedded(row, lead, down, deeper)
  else if (volume) inVolume(row, lead, down, deeper)
  else if (labels === 2) twoLabels(row, lead, down)
  else if (labels === 3) threeLabels(row, lead, down)
  else if (labels === 4) fourLabels(row, lead, down)
  else inImage(row, lead, down)
}
