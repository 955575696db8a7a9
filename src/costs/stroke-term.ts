import type { Document } from '../document/document.ts'
import type { Image } from '../document/image.ts'
import { forEachRun, isEmpty, marksFromValues, valuesOf, type Marks } from '../document/marks.ts'
import { knownPart } from '../document/mask.ts'
import { FORBIDDEN_COST } from '../model/problem.ts'
import { allocateCosts, assertCostsFit } from './allocate.ts'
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

/** Unknown pixels get no costs, and the weight of a place without any edge. */
function dropUnknown({ costs, weights }: StrokeTerm, alpha: Uint8Array): StrokeTerm {
  const labels = costs.length / alpha.length
  const plain = weights.slice()
  let noEdge = 0
  for (let pixel = 0; pixel < weights.length; pixel++) noEdge = Math.max(noEdge, weights[pixel])
  for (let pixel = 0; pixel < alpha.length; pixel++) {
    if (alpha[pixel] !== 0) continue
    for (let label = 0; label < labels; label++) costs[pixel * labels + label] = 0
    plain[pixel] = noEdge
  }
  return { costs, weights: plain }
}

/** From the order of `ids` to that of the labels. A label without strokes is forbidden everywhere. */
function inLabelOrder(learnt: Float32Array, ids: readonly number[], { labels }: Document): Float32Array {
  const columns = labels.map(({ id }) => ids.indexOf(id))
  if (columns.every((column, label) => column === label)) return learnt
  const costs = allocateCosts(learnt.length / ids.length, labels.length)
  for (let from = 0, to = 0; to < costs.length; from += ids.length) {
    for (let label = 0; label < columns.length; label++) {
      costs[to++] = columns[label] < 0 ? FORBIDDEN_COST : learnt[from + columns[label]]
    }
  }
  return costs
}

/** What the strokes of at least two labels teach. The strokes themselves are not yet pinned. */
export function strokeTerm(document: Document): StrokeTerm {
  const { image, labels, reach } = document
  assertCostsFit(image.width * image.height, labels.length)
  const known = teachingImage(document)
  const alpha = known.alpha?.includes(0) ? known.alpha : null
  const strokes = alpha ? teachingStrokes(document.strokes, alpha) : document.strokes
  const ids = strokedIds({ ...document, strokes })
  const learnt = learnFromStrokes(known, strokes, ids, reach)
  const { costs, weights } = alpha ? dropUnknown(learnt, alpha) : learnt
  return { costs: inLabelOrder(costs, ids, document), weights }
}
