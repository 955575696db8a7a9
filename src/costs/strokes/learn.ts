import type { Reach } from '../../document/document.ts'
import type { Image } from '../../document/image.ts'
import type { Marks } from '../../document/marks.ts'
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

/** Costs and boundary weights for λ = 1. Each of `ids` must have strokes. The strokes are not pinned here. */
export function learnFromStrokes(image: Image, strokes: Marks, ids: readonly number[], reach: Reach): Learnt {
  const working = workingImageOf(image)
  const learn = reach === 'object' ? learnObjects : learnSimilar
  const { costs, weights } = learn(working, seedsOf(strokes, ids, working))
  // Areas grow with the square of the enlargement, and boundaries only in proportion to it.
  const enlargement = image.width / working.width
  return {
    costs: enlarged(costs, working, image),
    weights: weights
      ? enlarged(
          weights.map((weight) => weight * enlargement),
          working,
          image,
        )
      : edgeWeightsOf(image),
  }
}
