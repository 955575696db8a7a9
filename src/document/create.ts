import type { Rgb } from '../model/color.ts'
import { DEFAULT_SETTINGS } from '../solve/settings.ts'
import type { Document, Label, Source } from './document.ts'
import type { Image } from './image.ts'
import { emptyMarks } from './marks.ts'

export const DEFAULT_LAMBDA: Readonly<Record<Source, number>> = {
  colors: 0.3,
  levels: 0.1,
  'opposite-colors': 0.3,
  strokes: 1,
  // A lone pixel gives way however sure the classifier is of it, and a sure line of one pixel stays.
  probabilities: 2,
}

/** Steps of the golden angle keep the hues of neighbouring labels far apart. */
export function distinctColor(index: number): Rgb {
  const hue = 4 + index * Math.PI * (3 - Math.sqrt(5))
  const channel = (third: number): number =>
    Math.round(255 * (0.55 + 0.38 * Math.cos(hue - (2 * Math.PI * third) / 3))) / 255
  return [channel(0), channel(1), channel(2)]
}

export function defaultName(id: number): string {
  return `Label ${id}`
}

export function labelWithId(id: number, color: Rgb = distinctColor(id - 1)): Label {
  return { id, name: defaultName(id), color, match: color }
}

/** Labels with the IDs 1…K, each shown in the colour that it matches. */
export function labelsFromColors(colors: readonly Rgb[]): Label[] {
  return colors.map((color, index) => labelWithId(index + 1, color))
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
    strokes: emptyMarks(image.width, image.height),
    reach: 'object',
    probabilities: null,
    potential: { kind: 'potts' },
    lambda: DEFAULT_LAMBDA[source],
    relaxation: 'euclidean',
    settings: DEFAULT_SETTINGS,
  }
}
