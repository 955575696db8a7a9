import type { Rgb } from '../model/color.ts'
import { DEFAULT_SETTINGS } from '../solve/settings.ts'
import type { Document, Label, Source } from './document.ts'
import type { Image } from './image.ts'
import { emptyMarks } from './marks.ts'

export const DEFAULT_LAMBDA: Readonly<Record<Source, number>> = {
  colors: 0.3,
  levels: 0.1,
  'opposite-colors': 0.3,
}

/** Labels with the IDs 1…K, each shown in the colour that it matches. */
export function labelsFromColors(colors: readonly Rgb[]): Label[] {
  return colors.map((color, index) => ({ id: index + 1, name: `Label ${index + 1}`, color, match: color }))
}

export function greyLevels(count: number): Rgb[] {
  return Array.from({ length: count }, (_, index): Rgb => {
    const grey = index / (count - 1)
    return [grey, grey, grey]
  })
}

export function createDocument(
  name: string,
  image: Image,
  source: Source,
  labels: readonly Label[],
): Document {
  return {
    name,
    image,
    source,
    labels,
    mask: emptyMarks(image.width, image.height),
    potential: { kind: 'potts' },
    lambda: DEFAULT_LAMBDA[source],
    relaxation: 'euclidean',
    settings: DEFAULT_SETTINGS,
  }
}
