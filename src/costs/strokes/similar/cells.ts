import type { Size } from '../../../document/size.ts'
import { enlarged } from '../planes.ts'

export function coarser({ width, height }: Size, side: number): Size {
  return { width: Math.ceil(width / side), height: Math.ceil(height / side) }
}

/** The mean of each square of `side` × `side` pixels. */
export function pooled(plane: Float32Array, size: Size, side: number): Float32Array {
  const { width, height } = coarser(size, side)
  const means = new Float32Array(width * height)
  for (let row = 0; row < height; row++) {
    const [top, bottom] = [row * side, Math.min((row + 1) * side, size.height)]
    for (let column = 0; column < width; column++) {
      const left = column * side
      const right = Math.min(left + side, size.width)
      let sum = 0
      for (let y = top; y < bottom; y++) for (let x = left; x < right; x++) sum += plane[y * size.width + x]
      means[row * width + column] = sum / ((bottom - top) * (right - left))
    }
  }
  return means
}

/** Interpolates interleaved channels from cells of `side` × `side` pixels back to the pixels of `size`. */
export function spread(cells: Float32Array, size: Size, side: number): Float32Array {
  const grid = coarser(size, side)
  const channels = cells.length / (grid.width * grid.height)
  // The last cells may overhang the image. Cropping, and not squeezing, keeps every cell in its place.
  const values = enlarged(cells, grid, { width: grid.width * side, height: grid.height * side })
  const [row, wholeRow] = [size.width * channels, grid.width * side * channels]
  for (let y = 1; row < wholeRow && y < size.height; y++)
    values.copyWithin(y * row, y * wholeRow, y * wholeRow + row)
  return values.subarray(0, size.height * row)
}
