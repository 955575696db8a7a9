import type { Size } from '../../document/size.ts'

/** The binomial filter ¼ (1, 2, 1) along both axes. */
export function blurred(plane: Float32Array, { width, height }: Size): Float32Array {
  const [across, result] = [new Float32Array(plane.length), new Float32Array(plane.length)]
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      across[at] = plane[x > 0 ? at - 1 : at] + 2 * plane[at] + plane[x < width - 1 ? at + 1 : at]
    }
  }
  for (let y = 0, at = 0; y < height; y++) {
    const [up, down] = [y > 0 ? width : 0, y < height - 1 ? width : 0]
    for (let x = 0; x < width; x++, at++)
      result[at] = (across[at - up] + 2 * across[at] + across[at + down]) / 16
  }
  return result
}

interface Taps {
  readonly before: Int32Array
  readonly after: Int32Array
  readonly share: Float32Array
}

function tapsOf(from: number, to: number): Taps {
  const positions = Float64Array.from({ length: to }, (_, at) => Math.max(((at + 0.5) * from) / to - 0.5, 0))
  return {
    before: Int32Array.from(positions, Math.floor),
    after: Int32Array.from(positions, (position) => Math.min(Math.floor(position) + 1, from - 1)),
    share: Float32Array.from(positions, (position) => position % 1),
  }
}

function widenRow(
  row: Float32Array,
  { before, after, share }: Taps,
  channels: number,
  wide: Float32Array,
): void {
  for (let x = 0, out = 0; x < share.length; x++) {
    const left = before[x] * channels
    const right = after[x] * channels
    const across = share[x]
    for (let c = 0; c < channels; c++) wide[out++] = row[left + c] + across * (row[right + c] - row[left + c])
  }
}

function blendRows(upper: Float32Array, lower: Float32Array, down: number, blend: Float32Array): void {
  for (let at = 0; at < blend.length; at++) blend[at] = upper[at] + down * (lower[at] - upper[at])
}

/** Bilinear enlargement of a grid with interleaved channels. Gives `values` itself when the sizes agree. */
export function enlarged(values: Float32Array, from: Size, to: Size): Float32Array {
  if (from.width === to.width && from.height === to.height) return values
  const channels = values.length / (from.width * from.height)
  const [columns, rows] = [tapsOf(from.width, to.width), tapsOf(from.height, to.height)]
  const pitch = to.width * channels
  const result = new Float32Array(to.height * pitch)
  // Each row is widened once, which leaves one flat loop for all the rows between it and the next.
  const wide = [new Float32Array(pitch), new Float32Array(pitch)]
  for (let y = 0, next = 0; y < to.height; y++) {
    for (; next <= rows.after[y]; next++)
      widenRow(values.subarray(next * from.width * channels), columns, channels, wide[next % 2])
    const row = result.subarray(y * pitch, (y + 1) * pitch)
    blendRows(wide[rows.before[y] % 2], wide[rows.after[y] % 2], rows.share[y], row)
  }
  return result
}
