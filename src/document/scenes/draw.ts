import type { Rgb } from '../../model/color.ts'
import type { Label } from '../document.ts'
import type { Image } from '../image.ts'
import { labelsFromColors } from '../create.ts'

export const PRIMARIES: Readonly<Record<string, Rgb>> = { Red: [1, 0, 0], Green: [0, 1, 0], Blue: [0, 0, 1] }

export function namedLabels(colors: Readonly<Record<string, Rgb>>): Label[] {
  const names = Object.keys(colors)
  return labelsFromColors(Object.values(colors)).map((label, index) => ({ ...label, name: names[index] }))
}

/** A value for each pixel, from its centre's place in the unit square. */
export function draw(width: number, height: number, valueAt: (x: number, y: number) => number): Uint8Array {
  return new Uint8Array(width * height).map((_, pixel) =>
    valueAt(((pixel % width) + 0.5) / width, (Math.floor(pixel / width) + 0.5) / height),
  )
}

/** Shows each index in its label's colour. */
export function imageOfIndices(
  indices: Uint8Array,
  width: number,
  labels: readonly Label[],
): Image & { readonly samples: Float32Array } {
  const samples = new Float32Array(3 * indices.length)
  indices.forEach((index, pixel) => samples.set(labels[index].match, 3 * pixel))
  return { width, height: indices.length / width, channels: 3, samples, alpha: null }
}
