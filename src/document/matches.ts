import { formatColor, type Rgb } from '../model/color.ts'
import type { Document, Label } from './document.ts'
import { colorAt } from './image.ts'
import { forEachRun } from './marks.ts'
import { knownPart } from './mask.ts'

export type MatchInputs = Pick<Document, 'source' | 'image' | 'mask' | 'strokes' | 'probabilities' | 'labels'>

export function hasOwnDisplayColor({ color, match }: Label): boolean {
  return formatColor(color) !== formatColor(match)
}

type Vote = (id: number, pixel: number, weight: number) => void

/** The weighted mean of the known pixels that vote for each label. Without any, a label keeps its own. */
function meanColors({ image, mask, labels }: MatchInputs, poll: (vote: Vote) => void): Rgb[] {
  const { alpha } = knownPart(image, mask)
  const sums = new Map(labels.map(({ id }) => [id, new Float64Array(4)]))
  poll((id, pixel, weight) => {
    const sum = sums.get(id)
    if (!sum || alpha?.[pixel] === 0) return
    const color = colorAt(image, pixel)
    for (let c = 0; c < 3; c++) sum[c] += weight * color[c]
    sum[3] += weight
  })
  return [...sums.values()].map(([red, green, blue, total], index): Rgb =>
    total > 0 ? [red / total, green / total, blue / total] : labels[index].match,
  )
}

/**
 * The image colour that each label stands for, in inpainting and in the potential `color`. Where labels are not
 * given by colour, it is the mean under the label's strokes, or of the pixels where its class is the likeliest.
 */
export function matchesOf(document: MatchInputs): Rgb[] {
  const { source, strokes, probabilities, labels } = document
  if (source === 'strokes') {
    return meanColors(document, (vote) =>
      forEachRun(strokes, (y, start, end, id) => {
        for (let x = start; x < end; x++) vote(id, y * strokes.width + x, 1)
      }),
    )
  }
  if (source !== 'probabilities' || !probabilities) return labels.map(({ match }) => match)
  const { classes, values } = probabilities
  return meanColors(document, (vote) => {
    for (let at = 0; at < values.length; at += classes) {
      let best = 0
      for (let other = 1; other < classes; other++) if (values[at + other] > values[at + best]) best = other
      vote(best + 1, at / classes, values[at + best])
    }
  })
}
