// Both sides of the envelope's gap in float64, as src/model/envelope.ts defines them.
import { Slot } from '../src/engines/cpu/protocol'
import { address, dualBytes, dualX, dualY, dualZ, labels, volume } from './job'
import { zero } from './lanes'
import { addWideProduct, loadWide, wideRadius, wideSquare } from './wide'

/** The factor that makes a block's v feasible. */
export function envelopeScale(block: usize, upper: bool): v128 {
  const radius = wideRadius(block, upper)
  const end = (block + 1) * dualBytes
  let distances = address(Slot.Distances)
  let square = f64x2.splat(1)
  for (let first = block * dualBytes, i = 0; first < end; first += 16, i++, distances += labels << 3) {
    const x = loadWide(dualX + first, upper)
    const y = loadWide(dualY + first, upper)
    const z = volume ? loadWide(dualZ + first, upper) : zero()
    for (let second = first + 16, j = i + 1; second < end; second += 16, j++) {
      const apart = wideSquare(
        f64x2.sub(x, loadWide(dualX + second, upper)),
        f64x2.sub(y, loadWide(dualY + second, upper)),
        volume ? f64x2.sub(z, loadWide(dualZ + second, upper)) : z,
      )
      const limit = f64x2.mul(radius, v128.load64_splat(distances + (j << 3)))
      const allowed = f64x2.mul(limit, limit)
      if (v128.any_true(f64x2.gt(apart, allowed))) square = f64x2.pmin(square, f64x2.div(allowed, apart))
    }
  }
  return f64x2.sqrt(square)
}

function bestStar(gradient: usize, lengths: usize): v128 {
  for (let label = 0, at = gradient; label < labels; label++, at += 48) {
    v128.store(
      lengths + (label << 4),
      f64x2.sqrt(wideSquare(v128.load(at), v128.load(at, 16), v128.load(at, 32))),
    )
  }
  let best = f64x2.splat(Infinity)
  for (let hub = 0, distance = address(Slot.Distances); hub < labels; hub++) {
    let sum = zero()
    for (let label = 0; label < labels; label++, distance += 8) {
      sum = addWideProduct(sum, v128.load64_splat(distance), v128.load(lengths + (label << 4)))
    }
    best = f64x2.pmin(best, sum)
  }
  return best
}

/** Takes one component of a pair's flow out of the gradient. */
// @inline
function carry(first: usize, second: usize, flow: usize, upper: bool): void {
  const carried = loadWide(flow, upper)
  v128.store(first, f64x2.sub(v128.load(first), carried))
  v128.store(second, f64x2.add(v128.load(second), carried))
}

// @inline
function exactFlow(first: usize, second: usize, flow: usize, part: v128, upper: bool): v128 {
  return addWideProduct(loadWide(flow, upper), f64x2.sub(v128.load(first), v128.load(second)), part)
}

// @inline
function flowCost(gradient: usize, flows: usize, upper: bool, inVolume: bool): v128 {
  const last = gradient + (labels - 1) * 48
  const x: usize = inVolume ? 32 : 16
  let flow = flows
  let first = gradient
  do {
    let second = first
    do {
      second += 48
      carry(first, second, flow + x, upper)
      carry(first + 16, second + 16, flow + x - 16, upper)
      if (inVolume) carry(first + 32, second + 32, flow, upper)
      flow += x + 16
    } while (second < last)
  } while ((first += 48) < last)
  const part = f64x2.splat(1 / <f64>labels)
  let distance = address(Slot.Distances)
  let sum = zero()
  let skipped: usize = 0
  flow = flows
  first = gradient
  do {
    let second = first
    distance += skipped += 8
    do {
      second += 48
      const across = exactFlow(first, second, flow + x, part, upper)
      const along = exactFlow(first + 16, second + 16, flow + x - 16, part, upper)
      const square = inVolume
        ? wideSquare(across, along, exactFlow(first + 32, second + 32, flow, part, upper))
        : addWideProduct(f64x2.mul(across, across), along, along)
      sum = addWideProduct(sum, v128.load64_splat(distance), f64x2.sqrt(square))
      flow += x + 16
      distance += 8
    } while (second < last)
  } while ((first += 48) < last)
  return sum
}

/** An upper bound on Ψ of the L triples of float64 at `gradient`. It spoils them, and the L vectors after them. */
export function envelopeLength(gradient: usize, flows: usize, upper: bool): v128 {
  const star = bestStar(gradient, gradient + labels * 48)
  return f64x2.pmin(
    star,
    volume ? flowCost(gradient, flows, upper, true) : flowCost(gradient, flows, upper, false),
  )
}
