// The true energy of a labelling, and iterated conditional modes on it.
import { Slot } from '../src/engines/cpu/protocol'
import {
  address,
  bandStart,
  costs,
  flows,
  height,
  labelBytes,
  labels,
  lambda,
  number,
  rowBlocks,
  rows,
  rowsDeeper,
  rowsDown,
  slabRows,
  storeRowSums,
  weights,
  width,
} from './job'
import { junctionLength } from './junction'

/** Strips this many slabs high are polished in turn, whatever the number of threads. */
const STRIP_SLABS = 8

let labelling: usize = 0
let squares: usize = 0
let unsettled: usize = 0

// @inline
function loadLabelling(): void {
  labelling = address(Slot.Labelling)
  squares = address(Slot.Squares)
  unsettled = address(Slot.Unsettled)
}

/** Ψ at a pixel with the label `here`, whose next neighbours along the axes have the other three. */
// @inline
function boundaryLength(here: i32, right: i32, down: i32, deeper: i32): f64 {
  if (flows) return junctionLength(here, right, down, deeper)
  const from = squares + ((here * labels) << 3)
  return sqrt(
    load<f64>(from + (right << 3)) + load<f64>(from + (down << 3)) + load<f64>(from + (deeper << 3)),
  )
}

/** λ·g. */
// @inline
function strengthAt(row: i32, x: i32): f64 {
  return weights ? lambda * <f64>load<f32>(weights + (((<usize>row * rowBlocks) << 2) + x) * 4) : lambda
}

/** The address of a pixel's first cost. The others follow at steps of 16. */
// @inline
function costsAt(row: i32, x: i32): usize {
  return costs + (<usize>row * rowBlocks + (x >> 2)) * labelBytes + ((x & 3) << 2)
}

// @inline
function labelAt(at: usize): i32 {
  return <i32>load<u8>(at)
}

/** λ g Ψ at the pixel at `at` in the labelling. The offsets to its neighbours are 0 at the last index. */
// @inline
function boundaryAt(at: usize, right: usize, down: usize, deeper: usize, strength: f64): f64 {
  return strength * boundaryLength(labelAt(at), labelAt(at + right), labelAt(at + down), labelAt(at + deeper))
}

export function labelEnergyRow(row: i32): void {
  loadLabelling()
  const down = <usize>rowsDown(row) * width
  const deeper = <usize>rowsDeeper(row) * width
  let energy: f64 = 0
  for (let x = 0, at = labelling + <usize>row * width; x < width; x++, at++) {
    const here = labelAt(at)
    const right = <usize>(x + 1 < width)
    energy += <f64>load<f32>(costsAt(row, x) + (here << 4))
    if ((here ^ labelAt(at + right)) | (here ^ labelAt(at + down)) | (here ^ labelAt(at + deeper))) {
      energy += boundaryAt(at, right, down, deeper, strengthAt(row, x))
    }
  }
  storeRowSums(row, energy, 0, 0)
}

/** Polishing starts at the pixels that have a neighbour with another label. */
export function findBoundariesRow(row: i32): void {
  loadLabelling()
  const start = labelling + <usize>row * width
  const up = <usize>(row % height > 0) * width
  const down = <usize>rowsDown(row) * width
  const before = row >= height ? <usize>height * width : 0
  const deeper = <usize>rowsDeeper(row) * width
  for (let x = 0; x < width; x += 16) {
    const at = start + x
    const here = v128.load(at)
    let differs = v128.or(v128.xor(here, v128.load(at - 1)), v128.xor(here, v128.load(at + 1)))
    differs = v128.or(
      differs,
      v128.or(v128.xor(here, v128.load(at - up)), v128.xor(here, v128.load(at + down))),
    )
    differs = v128.or(
      differs,
      v128.or(v128.xor(here, v128.load(at - before)), v128.xor(here, v128.load(at + deeper))),
    )
    const marks = i8x16.min_u(differs, i8x16.splat(1))
    const to = at - labelling + unsettled
    if (x + 16 <= width) v128.store(to, marks)
    else
      for (let lane = 0, bits = i8x16.bitmask(i8x16.neg(marks)); x + lane < width; lane++)
        store<u8>(to + lane, (bits >> lane) & 1)
  }
}

function unsettleAround(row: i32, x: i32): void {
  for (let slice = row - height; slice <= row + height; slice += height) {
    if (slice < 0 || slice >= rows) continue
    for (let near = max(slice - 1, slice - (slice % height)); near <= slice + rowsDown(slice); near++) {
      for (let column = max(x - 1, 0); column <= min(x + 1, width - 1); column++) {
        store<u8>(unsettled + <usize>near * width + column, 1)
      }
    }
  }
}

/** Gives a pixel the label with the lowest energy, and says whether that is a new one. */
function polishPixel(row: i32, x: i32, up: usize, down: usize, before: usize, deeper: usize): bool {
  const at = labelling + <usize>row * width + x
  const right = <usize>(x + 1 < width)
  const cost = costsAt(row, x)
  const current = labelAt(at)
  let best = current
  let lowest = f64.POSITIVE_INFINITY
  // The current label goes first, so that it wins a tie and bounds the others.
  for (let turn = -1; turn < labels; turn++) {
    if (turn === current) continue
    const label = turn < 0 ? current : turn
    let energy = <f64>load<f32>(cost + (label << 4))
    if (energy >= lowest) continue
    store<u8>(at, label)
    energy += boundaryAt(at, right, down, deeper, strengthAt(row, x))
    if (energy >= lowest) continue
    if (x > 0) energy += boundaryAt(at - 1, 1, down, deeper, strengthAt(row, x - 1))
    if (up) energy += boundaryAt(at - up, right, up, deeper, strengthAt(row - 1, x))
    if (before) energy += boundaryAt(at - before, right, down, before, strengthAt(row - height, x))
    if (energy >= lowest) continue
    lowest = energy
    best = label
  }
  store<u8>(at, best)
  return best !== current
}

function polishRow(row: i32): void {
  const marks = unsettled + <usize>row * width
  const up = <usize>(row % height > 0) * width
  const down = <usize>rowsDown(row) * width
  const before = row >= height ? <usize>height * width : 0
  const deeper = <usize>rowsDeeper(row) * width
  for (let x = 0; x < width; x++) {
    const bits = i8x16.bitmask(i8x16.neg(v128.load(marks + x)))
    x += bits ? ctz(bits) : 15
    if (!bits || x >= width) continue
    if (polishPixel(row, x, up, down, before, deeper)) unsettleAround(row, x)
    store<u8>(marks + x, 0)
  }
}

export function polishBand(band: i32): void {
  loadLabelling()
  const stripRows = STRIP_SLABS * slabRows
  const pairs = (rows + 2 * stripRows - 1) / (2 * stripRows)
  for (let pair = bandStart(band, pairs); pair < bandStart(band + 1, pairs); pair++) {
    const first = (2 * pair + <i32>number(Slot.Parity)) * stripRows
    for (let row = first; row < min(first + stripRows, rows); row++) polishRow(row)
  }
}
