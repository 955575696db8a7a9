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
      square = f64x2.pmin(square, f64x2.div(f64x2.mul(limit, limit), apart))
    }
  }
  return f64x2.sqrt(square)
}

function bestStar(gradient: usize, lengths: usize): v128 {
  for (let label = 0, at = gradient; label < labels; label++, at += 48) {
    v128.store(lengths + (label << 4), f64x2.sqrt(wideSquare(v128.load(at), v128.load(at, 16), v128.load(at, 32))))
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

/** An upper bound on Ψ of the L triples of float64 at `gradient`. It spoils them, and the L vectors after them. */
export function envelopeLength(gradient: usize, flows: usize, upper: bool): v128 {
  const end = gradient + labels * 48
  const star = bestStar(gradient, end)
  if (!v128.any_true(star)) return star
  const last: usize = volume ? 32 : 16
  for (let first = gradient, flow = flows; first < end; first += 48) {
    for (let second = first + 48; second < end; second += 48, flow += last + 16) {
      for (let axis: usize = 0; axis <= last; axis += 16) {
        const carried = loadWide(flow + last - axis, upper)
        v128.store(first + axis, f64x2.sub(v128.load(first + axis), carried))
        v128.store(second + axis, f64x2.add(v128.load(second + axis), carried))
      }
    }
  }
  const part = f64x2.splat(1 / <f64>labels)
  let sum = zero()
  for (let first = gradient, flow = flows, i = 0; first < end; first += 48, i++) {
    let distance = address(Slot.Distances) + ((i * labels + i + 1) << 3)
    for (let second = first + 48; second < end; second += 48, flow += last + 16, distance += 8) {
      let square = zero()
      for (let axis: usize = 0; axis <= last; axis += 16) {
        const residual = f64x2.sub(v128.load(first + axis), v128.load(second + axis))
        const exact = addWideProduct(loadWide(flow + last - axis, upper), residual, part)
        square = addWideProduct(square, exact, exact)
      }
      sum = addWideProduct(sum, v128.load64_splat(distance), f64x2.sqrt(square))
    }
  }
  return f64x2.pmin(star, sum)
}
