// The envelope's Ψ for a labelling. At most d + 1 labels meet at a pixel, so it is tabulated as they are met.
import { Slot } from '../src/engines/cpu/protocol'
import { dykstra } from './dykstra'
import { envelopeLength } from './envelope-bounds'
import { address, flowBytes, labels, number, scratch, volume } from './job'
import { widen } from './lanes'

const ASCENT_STEPS = 200

// @inline
function addTo(at: usize, amount: v128): void {
  v128.store(at, f32x4.add(v128.load(at), amount))
}

function fillGradient(gradient: usize, here: i32, right: i32, down: i32, deeper: i32, size: v128): void {
  memory.fill(gradient, 0, labels * 48)
  addTo(gradient + right * 48, size)
  addTo(gradient + down * 48 + 16, size)
  addTo(gradient + deeper * 48 + 32, size)
  for (let axis = 0; axis < 48; axis += 16) addTo(gradient + here * 48 + axis, f32x4.neg(size))
}

/** Projected ascent finds nearly optimal flows, and they give a true upper bound. Each lane tries its own step. */
function solveJunction(here: i32, right: i32, down: i32, deeper: i32): f64 {
  const bytes = <usize>labels * 48
  const point = scratch
  const gradient = point + bytes
  const wide = gradient + bytes
  const flow = wide + 2 * bytes
  const sizes = f32x4(0.25, 1, 4, 16)
  const step = f32x4.splat(<f32>number(Slot.LargestDistance))
  fillGradient(gradient, here, right, down, deeper, sizes)
  memory.fill(point, 0, bytes)
  memory.fill(flow, 0, flowBytes)
  for (let left = ASCENT_STEPS; left > 0; left--) {
    for (let at: usize = 0; at < bytes; at += 16) addTo(point + at, f32x4.mul(step, v128.load(gradient + at)))
    dykstra(point, flow, f32x4.splat(1), f32x4.extract_lane(step, 0), 1, 0)
  }
  let best = f64x2.splat(Infinity)
  for (let half = 0; half < 2; half++) {
    for (let at: usize = 0; at < bytes; at += 16)
      v128.store(wide + at, widen(v128.load(gradient + at), half === 1))
    best = f64x2.pmin(best, f64x2.div(envelopeLength(wide, flow, half === 1), widen(sizes, half === 1)))
  }
  return min(f64x2.extract_lane(best, 0), f64x2.extract_lane(best, 1))
}

/** Threads may fill an entry at the same time, but with the same value. */
export function junctionLength(here: i32, right: i32, down: i32, deeper: i32): f64 {
  const other = right !== here ? right : down !== here ? down : deeper
  const crossings = <i32>(right === other) + <i32>(down === other) + <i32>(deeper === other)
  const plain = crossings + <i32>(right === here) + <i32>(down === here) + <i32>(deeper === here) === 3
  const distance = load<f64>(address(Slot.Distances) + ((here * labels + other) << 3))
  if (plain || number(Slot.LargestDistance) === 0) return distance * sqrt<f64>(crossings)
  const inPlane = (here * labels + min(right, down)) * labels + max(right, down)
  const entry = address(Slot.Junctions) + ((volume ? inPlane * labels + deeper : inPlane) << 3)
  // Stored negated, so that a length of zero differs from an empty entry.
  if (load<i64>(entry) === 0)
    store<f64>(entry, -solveJunction(here, min(right, down), max(right, down), deeper))
  return -load<f64>(entry)
}
