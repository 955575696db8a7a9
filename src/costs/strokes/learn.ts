import type { Reach } from '../../document/document.ts'
import type { Image } from '../../document/image.ts'
import type { Marks } from '../../document/marks.ts'
import { FORBIDDEN_COST } from '../../model/problem.ts'
import { edgeWeightsOf } from './edge-weights.ts'
import { learnObjects, prepareObjects } from './object/learn.ts'
import { enlarged } from './planes.ts'
import { learnSimilar, prepareSimilar } from './similar/learn.ts'
import { seedsOf, workingImageOf } from './working-image.ts'

export interface Learnt {
  /** grid × labels. */
  readonly costs: Float32Array
  /** Shared between calls: do not change it. */
  readonly weights: Float32Array
}

/** Analyses the image ahead of the first stroke. The analysis is kept for as long as the image object lives. */
export function prepareForStrokes(image: Image, reach: Reach): void {
  const prepare = reach === 'object' ? prepareObjects : prepareSimilar
  prepare(workingImageOf(image))
  edgeWeightsOf(image)
}

/** From the order of `ids` to that of `order`. A label without strokes is forbidden everywhere. */
function reordered(learnt: Float32Array, ids: readonly number[], order: readonly number[]): Float32Array {
  const columns = order.map((id) => ids.indexOf(id))
  if (columns.every((column, label) => column === label)) return learnt
  const costs = new Float32Array((learnt.length / ids.length) * order.length)
  for (let from = 0, to = 0; to < costs.length; from += ids.length) {
    for (let label = 0; label < columns.length; label++) {
      costs[to++] = columns[label] < 0 ? FORBIDDEN_COST : learnt[from + columns[label]]
    }
  }
  return costs
}

/**
 * Costs and boundary weights for λ = 1, for the labels in `order`. Each of `ids` must have strokes.
 * The strokes are not pinned here.
 */
export function learnFromStrokes(
  image: Image,
  strokes: Marks,
  ids: readonly number[],
  reach: Reach,
  order: readonly number[] = ids,
): Learnt {
  const working = workingImageOf(image)
  const learn = reach === 'object' ? learnObjects : learnSimilar
  const { costs, weights } = learn(working, seedsOf(strokes, ids, working))
  // Areas grow with the square of the enlargement, and boundaries only in proportion to it.
  const enlargement = image.width / working.width
  return {
    costs: enlarged(reordered(costs, ids, order), working, image),
    weights: weights
      ? enlarged(
          weights.map((weight) => weight * enlargement),
          working,
          image,
        )
      : edgeWeightsOf(image),
  }
}
