// The projection onto the envelope's dual set, as src/model/envelope.ts defines it. A point is L triples of vectors.
import { Slot } from '../src/engines/cpu/protocol'
import { address, flowBytes, flows, labels, number, volume } from './job'
import { addProduct, radiusAt, zero } from './lanes'

/** pⁱ −= σ f and pʲ += σ f for every pair. */
// @inline
function withdrawFlows(point: usize, flow: usize, step: v128, inVolume: bool): void {
  const end = point + labels * 48
  for (let first = point; first < end; first += 48) {
    let x = v128.load(first)
    let y = v128.load(first, 16)
    let z = v128.load(first, 32)
    for (let second = first + 48; second < end; second += 48, flow += inVolume ? 48 : 32) {
      const alongX = f32x4.mul(step, v128.load(flow + (inVolume ? 32 : 16)))
      const alongY = f32x4.mul(step, v128.load(flow + (inVolume ? 16 : 0)))
      x = f32x4.sub(x, alongX)
      y = f32x4.sub(y, alongY)
      v128.store(second, f32x4.add(v128.load(second), alongX))
      v128.store(second, f32x4.add(v128.load(second, 16), alongY), 16)
      if (inVolume) {
        const alongZ = f32x4.mul(step, v128.load(flow))
        z = f32x4.sub(z, alongZ)
        v128.store(second, f32x4.add(v128.load(second, 32), alongZ), 32)
      }
    }
    v128.store(first, x)
    v128.store(first, y, 16)
    if (inVolume) v128.store(first, z, 32)
  }
}

/** One pair's turn in a sweep. Returns its increment's squared move. Flows hold their axes in the grid's order: z, y, x. */
// @inline
export function projectPair(
  first: usize,
  second: usize,
  flow: usize,
  limit: v128,
  step: v128,
  inverse: v128,
  inVolume: bool,
): v128 {
  const flowX = flow + (inVolume ? 32 : 16)
  const flowY = flow + (inVolume ? 16 : 0)
  const oldX = f32x4.mul(step, v128.load(flowX))
  const oldY = f32x4.mul(step, v128.load(flowY))
  const oldZ = inVolume ? f32x4.mul(step, v128.load(flow)) : oldX
  const x = f32x4.add(f32x4.sub(v128.load(first), v128.load(second)), f32x4.add(oldX, oldX))
  const y = f32x4.add(f32x4.sub(v128.load(first, 16), v128.load(second, 16)), f32x4.add(oldY, oldY))
  const z = inVolume
    ? f32x4.add(f32x4.sub(v128.load(first, 32), v128.load(second, 32)), f32x4.add(oldZ, oldZ))
    : x
  let square = addProduct(f32x4.mul(x, x), y, y)
  if (inVolume) square = addProduct(square, z, z)
  const carrying = f32x4.ne(v128.or(inVolume ? v128.or(oldX, oldZ) : oldX, oldY), zero())
  if (!v128.any_true(v128.or(f32x4.gt(square, f32x4.mul(limit, limit)), carrying))) return zero()
  const half = f32x4.splat(0.5)
  const share = f32x4.pmax(zero(), f32x4.sub(half, f32x4.div(f32x4.mul(half, limit), f32x4.sqrt(square))))
  let move = exchange(first, second, flowX, oldX, f32x4.mul(share, x), inverse)
  move = f32x4.add(move, exchange(first + 16, second + 16, flowY, oldY, f32x4.mul(share, y), inverse))
  if (inVolume)
    move = f32x4.add(move, exchange(first + 32, second + 32, flow, oldZ, f32x4.mul(share, z), inverse))
  return move
}

/** Returns the largest squared move of an increment. */
// @inline
function sweep(point: usize, flow: usize, radius: v128, step: v128, inverse: v128, inVolume: bool): v128 {
  const end = point + labels * 48
  let distance = address(Slot.PairDistances)
  let moved = zero()
  for (let first = point; first < end; first += 48) {
    for (let second = first + 48; second < end; second += 48, flow += inVolume ? 48 : 32, distance += 4) {
      const limit = f32x4.mul(radius, v128.load32_splat(distance))
      moved = f32x4.pmax(moved, projectPair(first, second, flow, limit, step, inverse, inVolume))
    }
  }
  return moved
}

/** Replaces one component of a pair's increment, and returns its squared move. */
// @inline
function exchange(first: usize, second: usize, flow: usize, old: v128, increment: v128, inverse: v128): v128 {
  const move = f32x4.sub(old, increment)
  v128.store(first, f32x4.add(v128.load(first), move))
  v128.store(second, f32x4.sub(v128.load(second), move))
  v128.store(flow, f32x4.mul(increment, inverse))
  return f32x4.mul(move, move)
}

// @inline
function joinTwinsAndCenter(point: usize, inVolume: bool): void {
  const twins = address(Slot.Twins)
  const end = point + labels * 48
  for (let label = 1; twins && label < labels; label++) {
    const twin = point + <usize>load<u8>(twins + label) * 48
    for (let axis: usize = 0; axis < 48; axis += 16)
      v128.store(point + label * 48 + axis, v128.load(twin + axis))
  }
  const part = f32x4.splat(1 / <f32>labels)
  for (let start = point; start < point + (inVolume ? 48 : 32); start += 16) {
    let sum = zero()
    for (let at = start; at < end; at += 48) sum = f32x4.add(sum, v128.load(at))
    const mean = f32x4.mul(sum, part)
    for (let at = start; at < end; at += 48) v128.store(at, f32x4.sub(v128.load(at), mean))
  }
}

// @inline
function project(
  point: usize,
  flow: usize,
  radius: v128,
  dualStep: f32,
  sweeps: i32,
  tolerance: f32,
  inVolume: bool,
): v128 {
  const step = f32x4.splat(dualStep)
  const inverse = f32x4.splat(1 / dualStep)
  const settled = f32x4.mul(radius, f32x4.splat(tolerance))
  if (tolerance > 0) memory.fill(flow, 0, flowBytes)
  else withdrawFlows(point, flow, step, inVolume)
  let moved = zero()
  for (let left = sweeps; left > 0; left--) {
    moved = sweep(point, flow, radius, step, inverse, inVolume)
    if (!v128.any_true(f32x4.gt(moved, f32x4.mul(settled, settled)))) break
  }
  joinTwinsAndCenter(point, inVolume)
  return moved
}

/** With a tolerance above zero the projection is cold. Returns the last sweep's largest squared move. */
export function dykstra(
  point: usize,
  flow: usize,
  radius: v128,
  step: f32,
  sweeps: i32,
  tolerance: f32,
): v128 {
  if (volume) return project(point, flow, radius, step, sweeps, tolerance, true)
  return project(point, flow, radius, step, sweeps, tolerance, false)
}

// @inline
export function projectEnvelope(point: usize, block: usize): v128 {
  const step = <f32>number(Slot.DualStep)
  return dykstra(
    point,
    flows + block * flowBytes,
    radiusAt(block),
    step,
    <i32>number(Slot.Sweeps),
    <f32>number(Slot.Tolerance),
  )
}
