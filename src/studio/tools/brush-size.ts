import type { Size } from '../../document/size.ts'
import type { BrushKind } from '../state/view-store.ts'

/** Diameters in image pixels. A brush sits on a pixel's centre, so only odd ones paint as wide as they say. */
export const BRUSH_SIZES: readonly number[] = [
  1, 3, 5, 7, 9, 13, 17, 21, 25, 33, 41, 49, 65, 81, 97, 129, 161, 193, 257, 321, 385, 513,
]

const STROKES_ACROSS: Readonly<Record<BrushKind, number>> = { mask: 20, strokes: 60 }

export function defaultBrushSize({ width, height }: Size, kind: BrushKind = 'mask'): number {
  return (
    BRUSH_SIZES.findLast((size) => size * STROKES_ACROSS[kind] <= Math.max(width, height)) ?? BRUSH_SIZES[0]
  )
}

export function steppedBrushSize(size: number, steps: number): number {
  return BRUSH_SIZES[BRUSH_SIZES.indexOf(size) + steps] ?? size
}
