// A warm projection onto the envelope for 2 to 4 labels without twins in an image, with every loop over labels unrolled.
import { Slot } from '../src/engines/cpu/protocol'
import { projectPair } from './dykstra'
import { address, lambda, number } from './job'
import { zero } from './lanes'

let step: v128 = f32x4(0, 0, 0, 0)
let inverse: v128 = f32x4(0, 0, 0, 0)
let noise: v128 = f32x4(0, 0, 0, 0)
let distances: usize = 0
let sweeps: i32 = 0

export function loadFewJob(): void {
  step = f32x4.splat(<f32>number(Slot.DualStep))
  inverse = f32x4.splat(<f32>(1 / number(Slot.DualStep)))
  noise = f32x4.splat(<f32>(1e-6 * lambda * number(Slot.LargestDistance)))
  distances = address(Slot.PairDistances)
  sweeps = <i32>number(Slot.Sweeps)
}

// @inline
function pairIndex(i: i32, j: i32, count: i32): i32 {
  return (i * (2 * count - i - 3)) / 2 + j - 1
}

/** `sum`, plus what flows from label i to label j. */
// @inline
function addFlow(sum: v128, flow: usize, i: i32, j: i32, count: i32): v128 {
  if (i === j || j >= count) return sum
  return i < j
    ? f32x4.add(sum, v128.load(flow + 32 * pairIndex(i, j, count)))
    : f32x4.sub(sum, v128.load(flow + 32 * pairIndex(j, i, count)))
}

/** σ times all that flows out of a label. `flow` points at one axis of the first pair. */
// @inline
export function outflow(flow: usize, label: i32, count: i32): v128 {
  const ofTwo = addFlow(addFlow(zero(), flow, label, 0, count), flow, label, 1, count)
  return f32x4.mul(step, addFlow(addFlow(ofTwo, flow, label, 2, count), flow, label, 3, count))
}

// @inline
function turn(moved: v128, point: usize, flow: usize, radius: v128, i: i32, j: i32, count: i32): v128 {
  if (j >= count) return moved
  const pair = pairIndex(i, j, count)
  const limit = f32x4.mul(radius, v128.load32_splat(distances + 4 * pair))
  return v128.or(
    moved,
    projectPair(point + 48 * i, point + 48 * j, flow + 32 * pair, limit, step, inverse, false),
  )
}

/** The flows must have been withdrawn from the point. Returns the bits of the last sweep's moves. */
// @inline
export function sweepFew(point: usize, flow: usize, radius: v128, count: i32): v128 {
  let left = sweeps
  let moved: v128
  do {
    moved = turn(zero(), point, flow, radius, 0, 1, count)
    moved = turn(moved, point, flow, radius, 0, 2, count)
    moved = turn(moved, point, flow, radius, 0, 3, count)
    moved = turn(moved, point, flow, radius, 1, 2, count)
    moved = turn(moved, point, flow, radius, 1, 3, count)
    moved = turn(moved, point, flow, radius, 2, 3, count)
  } while (--left > 0 && v128.any_true(moved))
  return moved
}

/** The mean over the labels of one axis of a point. Rounding noise is left in, or no block would ever settle. */
// @inline
export function meanOfFew(at: usize, count: i32): v128 {
  let sum = f32x4.add(v128.load(at), v128.load(at, 48))
  if (count > 2) sum = f32x4.add(sum, v128.load(at, 96))
  if (count > 3) sum = f32x4.add(sum, v128.load(at, 144))
  const mean = f32x4.mul(sum, f32x4.splat(1 / <f32>count))
  return v128.and(mean, f32x4.gt(f32x4.abs(mean), noise))
}
