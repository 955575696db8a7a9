import type { Size } from '../viewport/camera.ts'

/** Diameters in image pixels. The slider and the keys step through them. */
export const BRUSH_SIZES: readonly number[] = [
  1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32, 40, 48, 64, 80, 96, 128, 160, 192, 256, 320, 384, 512,
]

const STROKES_ACROSS = 20

export function defaultBrushSize({ width, height }: Size): number {
  return BRUSH_SIZES.findLast((size) => size * STROKES_ACROSS <= Math.max(width, height)) ?? BRUSH_SIZES[0]
}

export function steppedBrushSize(size: number, steps: number): number {
  return BRUSH_SIZES[BRUSH_SIZES.indexOf(size) + steps] ?? size
}
