import { costs, labelBytes, labels, rowBlocks, scratch, shares } from './job'
import { FORBIDDEN_COST, isReal } from './lanes'

/** The first write to a page is dear. This has all threads pay for it, before one thread copies the costs in. */
export function touchCostsRow(row: i32): void {
  const rowBytes = labelBytes * rowBlocks
  for (let at: usize = 0; at < rowBytes; at += 4096) store<u8>(costs + rowBytes * row + at, 0)
}

/** Turns a row of costs from the host's order, label last, into blocks. Padding costs nothing. */
export function arrangeCostsRow(row: i32): void {
  const pixelBytes = (<usize>labels) << 2
  for (let block = 0; block < rowBlocks; block++) {
    const start = costs + (<usize>row * rowBlocks + block) * labelBytes
    const real = isReal(block)
    for (let l: usize = 0; l < labelBytes; l += 16) v128.store(scratch + l, v128.load(start + l))
    for (let l: usize = 0, from = scratch; l < labelBytes; l += 16, from += 4) {
      let gathered = v128.load32_zero(from)
      gathered = v128.load32_lane(from + pixelBytes, gathered, 1)
      gathered = v128.load32_lane(from + 2 * pixelBytes, gathered, 2)
      gathered = v128.load32_lane(from + 3 * pixelBytes, gathered, 3)
      v128.store(start + l, v128.and(f32x4.pmin(gathered, f32x4.splat(FORBIDDEN_COST)), real))
    }
  }
}

/** The first cheapest label at each pixel. */
export function seedRow(row: i32): void {
  for (
    let at = <usize>row * rowBlocks * labelBytes, end = at + rowBlocks * labelBytes;
    at < end;
    at += labelBytes
  ) {
    let lowest = f32x4.splat(Infinity)
    for (let l: usize = 0; l < labelBytes; l += 16) lowest = f32x4.pmin(lowest, v128.load(costs + at + l))
    let left = f32x4.splat(1)
    for (let l: usize = 0; l < labelBytes; l += 16) {
      const share = v128.and(left, f32x4.eq(v128.load(costs + at + l), lowest))
      v128.store(shares + at + l, share)
      left = f32x4.sub(left, share)
    }
  }
}
