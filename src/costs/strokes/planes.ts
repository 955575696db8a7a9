import type { Size } from './working-image.ts'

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

/** Bilinear enlargement of a grid with interleaved channels. Gives `values` itself when the sizes agree. */
export function enlarged(values: Float32Array, from: Size, to: Size): Float32Array {
  if (from.width === to.width && from.height === to.height) return values
  const channels = values.length / (from.width * from.height)
  const [columns, rows] = [tapsOf(from.width, to.width), tapsOf(from.height, to.height)]
  const result = new Float32Array(to.width * to.height * channels)
  const row = new Float32Array(from.width * channels)
  for (let y = 0, out = 0; y < to.height; y++) {
    const [upper, lower, down] = [rows.before[y] * row.length, rows.after[y] * row.length, rows.share[y]]
    for (let at = 0; at < row.length; at++)
      row[at] = values[upper + at] + down * (values[lower + at] - values[upper + at])
    for (let x = 0; x < to.width; x++) {
      const left = columns.before[x] * channels
      const right = columns.after[x] * channels
      const across = columns.share[x]
      for (let c = 0; c < channels; c++)
        result[out++] = row[left + c] + across * (row[right + c] - row[left + c])
    }
  }
  return result
}
