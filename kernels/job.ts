// The job record, unpacked. Globals belong to an instance, so each thread has its own.
import { JOB_ADDRESS, Slot } from '../src/engines/cpu/protocol'

export let bands: i32 = 0
export let width: i32 = 0
export let height: i32 = 0
export let rows: i32 = 0
export let rowBlocks: i32 = 0
export let volume: bool = false
/** Rows in one index of the first axis. */
export let slabRows: i32 = 0
export let labels: i32 = 0
/** Bytes in a block of a field with L channels, and of one with K. */
export let labelBytes: usize = 0
export let dualBytes: usize = 0
export let dualRowBytes: usize = 0
export let lambda: f64 = 0
/** c when A = c·I, else 1. */
export let scalar: f64 = 0
export let matrix: usize = 0
export let costs: usize = 0
export let weights: usize = 0
export let shares: usize = 0
export let dualX: usize = 0
export let dualY: usize = 0
export let dualZ: usize = 0
/** 0 for the Euclidean relaxation. */
export let flows: usize = 0
export let flowBytes: usize = 0
/** This thread's room for one block, and for whole lines. */
export let scratch: usize = 0
export let lines: usize = 0

// @inline
export function number(slot: Slot): f64 {
  return load<f64>(<usize>JOB_ADDRESS + ((<usize>slot) << 3))
}

// @inline
export function address(slot: Slot): usize {
  return <usize>number(slot)
}

export function loadJob(thread: i32): void {
  bands = <i32>number(Slot.Bands)
  width = <i32>number(Slot.Width)
  height = <i32>number(Slot.Height)
  rows = height * <i32>number(Slot.Depth)
  rowBlocks = (width + 3) >> 2
  volume = number(Slot.Axes) === 3
  slabRows = volume ? height : 1
  labels = <i32>number(Slot.Labels)
  labelBytes = (<usize>labels) << 4
  dualBytes = address(Slot.Dimensions) << 4
  dualRowBytes = dualBytes * rowBlocks
  lambda = number(Slot.Lambda)
  scalar = number(Slot.Scalar)
  matrix = address(Slot.Matrix)
  costs = address(Slot.Costs)
  weights = address(Slot.Weights)
  shares = address(Slot.Shares)
  dualX = address(Slot.DualX)
  dualY = address(Slot.DualY)
  dualZ = address(Slot.DualZ)
  flows = address(Slot.Flows)
  flowBytes = <usize>(labels * (labels - 1)) * (volume ? 24 : 16)
  lines = address(Slot.Lines) + address(Slot.LineBytes) * thread
  scratch = address(Slot.Scratch) + address(Slot.ScratchBytes) * thread
}

/** Where a band starts when `count` things are shared out. */
// @inline
export function bandStart(band: i32, count: i32): i32 {
  return <i32>((<i64>band * count) / bands)
}

/** 1 when a row has a next one in its slice, else 0: a difference with itself is the zero at the last index. */
// @inline
export function rowsDown(row: i32): i32 {
  return <i32>(row % height !== height - 1)
}

/** Rows to the same row of the next slice, or 0 when there is none. */
// @inline
export function rowsDeeper(row: i32): i32 {
  return row + height < rows ? height : 0
}

// @inline
export function storeRowSums(row: i32, first: f64, second: f64, third: f64): void {
  const at = address(Slot.RowSums) + <usize>row * 24
  store<f64>(at, first)
  store<f64>(at, second, 8)
  store<f64>(at, third, 16)
}
