// The true energy of a labelling, and iterated conditional modes on it.
import { Slot } from '../src/engines/cpu/protocol'
import {
  address, bandStart, costs, flows, height, labelBytes, labels, lambda, number, rowBlocks, rows, rowsDeeper, rowsDown, slabRows,
  storeRowSums, weights, width,
} from './job'
import { junctionLength } from './junction'

/** Strips this many slabs high are polished in turn, whatever the number of threads. */
const STRIP_SLABS = 8

let labelling: usize = 0
let squares: usize = 0

@inline function loadLabelling(): void {
  labelling = address(Slot.Labelling)
  squares = address(Slot.Squares)
}

/** Ψ at a pixel with the label `here`, whose next neighbours along the axes have the other three. */
@inline function boundaryLength(here: i32, right: i32, down: i32, deeper: i32): f64 {
  if (flows) return junctionLength(here, right, down, deeper)
  const from = squares + ((here * labels) << 3)
  return sqrt(load<f64>(from + (right << 3)) + load<f64>(from + (down << 3)) + load<f64>(from + (deeper << 3)))
}

/** λ g Ψ at a pixel. `down` and `deeper` are offsets in the labelling, 0 at the last index. */
function boundaryCost(row: i32, x: i32, down: usize, deeper: usize): f64 {
  const at = labelling + <usize>row * width + x
  const here = <i32>load<u8>(at)
  const right = <i32>load<u8>(at + <usize>(x + 1 < width))
  const below = <i32>load<u8>(at + down)
  const behind = <i32>load<u8>(at + deeper)
  if (((here ^ right) | (here ^ below) | (here ^ behind)) == 0) return 0
  const weight = weights ? <f64>load<f32>(weights + (((<usize>row * rowBlocks) << 2) + x) * 4) : 1
  return lambda * weight * boundaryLength(here, right, below, behind)
}

/** The address of a pixel's first cost. The others follow at steps of 16. */
@inline function costsAt(row: i32, x: i32): usize {
  return costs + (<usize>row * rowBlocks + (x >> 2)) * labelBytes + ((x & 3) << 2)
}

export function labelEnergyRow(row: i32): void {
  loadLabelling()
  const down = <usize>rowsDown(row) * width
  const deeper = <usize>rowsDeeper(row) * width
  let energy: f64 = 0
  for (let x = 0; x < width; x++) {
    const label = <usize>load<u8>(labelling + <usize>row * width + x)
    energy += <f64>load<f32>(costsAt(row, x) + (label << 4)) + boundaryCost(row, x, down, deeper)
  }
  storeRowSums(row, energy, 0, 0)
}

/** All boundary terms that a pixel's label enters. */
@inline function boundariesAround(row: i32, x: i32, hasAbove: bool, down: usize, deeper: usize): f64 {
  let sum = boundaryCost(row, x, down, deeper)
  if (x > 0) sum += boundaryCost(row, x - 1, down, deeper)
  if (hasAbove) sum += boundaryCost(row - 1, x, width, deeper)
  if (row >= height) sum += boundaryCost(row - height, x, down, <usize>height * width)
  return sum
}

function unsettleAround(row: i32, x: i32): void {
  const unsettled = address(Slot.Unsettled)
  for (let slice = row - height; slice <= row + height; slice += height) {
    if (slice < 0 || slice >= rows) continue
    for (let near = max(slice - 1, slice - (slice % height)); near <= slice + rowsDown(slice); near++) {
      for (let column = max(x - 1, 0); column <= min(x + 1, width - 1); column++) {
        store<u8>(unsettled + <usize>near * width + column, 1)
      }
    }
  }
}

function polishRow(row: i32): void {
  const unsettled = address(Slot.Unsettled) + <usize>row * width
  const hasAbove = row % height > 0
  const down = <usize>rowsDown(row) * width
  const deeper = <usize>rowsDeeper(row) * width
  for (let x = 0; x < width; x++) {
    if (!load<u8>(unsettled + x)) continue
    const at = labelling + <usize>row * width + x
    const cost = costsAt(row, x)
    const current = <i32>load<u8>(at)
    let best = current
    let lowest = <f64>load<f32>(cost + (current << 4)) + boundariesAround(row, x, hasAbove, down, deeper)
    for (let label = 0; label < labels; label++) {
      const data = <f64>load<f32>(cost + (label << 4))
      if (data >= lowest || label == current) continue
      store<u8>(at, label)
      const energy = data + boundariesAround(row, x, hasAbove, down, deeper)
      if (energy < lowest) {
        lowest = energy
        best = label
      }
    }
    store<u8>(at, best)
    if (best != current) unsettleAround(row, x)
    store<u8>(unsettled + x, 0)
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
