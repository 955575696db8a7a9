import type { Document } from '../document/document.ts'
import type { Image } from '../document/image.ts'
import { forEachRun, isEmpty, marksFromValues, valuesOf, type Marks } from '../document/marks.ts'
import { knownPart } from '../document/mask.ts'
import { FORBIDDEN_COST } from '../model/problem.ts'
import { assertCostsFit } from './allocate.ts'
import { fillUnknown } from './fill-unknown.ts'
import { strokedIds } from './missing.ts'
import { learnFromStrokes } from './strokes/learn.ts'

interface StrokeTerm {
  readonly costs: Float32Array
  readonly weights: Float32Array
}

/** Only the last mask of each image is kept, because the undo history holds on to all the others. */
const taught = new WeakMap<Image, { readonly mask: Marks; readonly known: Image }>()

/** The same object for as long as image and mask stay, which lets the learner reuse its analysis. */
function teachingImage({ image, mask }: Document): Image {
  if (!image.alpha && isEmpty(mask)) return image
  const last = taught.get(image)
  if (last && (last.mask === mask || (isEmpty(last.mask) && isEmpty(mask)))) return last.known
  const known = fillUnknown(knownPart(image, mask))
  taught.set(image, { mask, known })
  return known
}

/** A stroke on unknown pixels shows nothing of its label, so it teaches only when the label has no other. */
function teachingStrokes(strokes: Marks, alpha: Uint8Array): Marks {
  const { width, height } = strokes
  const values = valuesOf(strokes)
  const seen = new Set<number>()
  const hidden: number[] = []
  forEachRun(strokes, (y, start, end, id) => {
    for (let pixel = y * width + start; pixel < y * width + end; pixel++) {
      if (alpha[pixel] === 0) hidden.push(pixel)
      else seen.add(id)
    }
  })
  for (const pixel of hidden) if (seen.has(values[pixel])) values[pixel] = 0
  return hidden.length > 0 ? marksFromValues(values, width, height) : strokes
}

/** Unknown pixels get no costs, and the weight of a place without any edge. Forbidden labels stay so. */
function dropUnknown({ costs, weights }: StrokeTerm, alpha: Uint8Array): StrokeTerm {
  const labels = costs.length / alpha.length
  const plain = weights.slice()
  let noEdge = 0
  for (let pixel = 0; pixel < weights.length; pixel++) noEdge = Math.max(noEdge, weights[pixel])
  for (let pixel = 0; pixel < alpha.length; pixel++) {
    if (alpha[pixel] !== 0) continue
    for (let at = pixel * labels; at < (pixel + 1) * labels; at++)
      if (costs[at] < FORBIDDEN_COST) costs[at] = 0
    plain[pixel] = noEdge
  }
  return { costs, weights: plain }
}

/** What the strokes of at least two labels teach. The strokes themselves are not yet pinned. */
export function strokeTerm(document: Document): StrokeTerm {
  const { image, labels, reach } = document
  assertCostsFit(image.width * image.height, labels.length)
  const known = teachingImage(document)
  const alpha = known.alpha?.includes(0) ? known.alpha : null
  const strokes = alpha ? teachingStrokes(document.strokes, alpha) : document.strokes
  const ids = strokedIds({ ...document, strokes })
  const learnt = learnFromStrokes(
    known,
    strokes,
    ids,
    reach,
    labels.map(({ id }) => id),
  )
  return alpha ? dropUnknown(learnt, alpha) : learnt
}
