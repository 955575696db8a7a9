import { MAX_COSTS } from '../costs/allocate.ts'
import { unreadable } from './unreadable.ts'

export const MAX_PIXELS = 100_000_000

/** Far more than 256 × 256 numbers at full precision need, also in UTF-16. */
export const MAX_MATRIX_BYTES = 8_000_000

/** Takes the size from a file's header, before any memory is taken for the pixels. */
export function assertImageSize(width: number, height: number, name: string): void {
  if (width < 1 || height < 1) throw unreadable(name, `its size is ${width}×${height}, so it has no pixels`)
  if (width * height > MAX_PIXELS) {
    throw unreadable(
      name,
      `its ${width}×${height} pixels are above the limit of ${MAX_PIXELS / 1e6} megapixels. Crop it or scale it down`,
    )
  }
}

export function assertArraySize(count: number, name: string): void {
  if (count > MAX_COSTS) {
    throw unreadable(
      name,
      `its ${count} numbers are above the limit of ${MAX_COSTS / 1e6} million. Use a smaller grid or fewer labels`,
    )
  }
}
