import type { Seeds, WorkingImage } from '../working-image.ts'
import { smoothed } from './smooth.ts'
import { densityCosts, thinned, toChances } from './chances.ts'
import { CELL } from './filter-bank.ts'
import { fitGaussian, gaussianCosts } from './gaussian.ts'
import { kindsOf } from './kinds.ts'
import { pointsWon, withStrokes } from './self-training.ts'
import { textureOf } from './texture.ts'

const FIRST_EXAMPLES = 12
const ROUNDS = 2
const MOST_EXAMPLES = 800
const STROKE_EXAMPLES = 120
const RIDGE = 1
/** The radius of the first guess's kernel, in the texture's units. */
const RADIUS = 4
/** The window, in cells, over which neighbours vote on whose example a cell is. */
const VOTE = 3
/** Below 1, because real textures stray further than Gaussians do. */
const SHARPNESS = 0.4

/**
 * cells × labels: the probability of each label, from texture. Strokes give a first guess through the wide window.
 * The cells that a kind of stroke wins are then enough to fit it a Gaussian through the narrow one.
 */
export function textureChances(image: WorkingImage, seeds: Seeds): Float32Array {
  const texture = textureOf(image)
  const labels = seeds.length
  const cellOf = (pixel: number): number =>
    Math.floor(pixel / image.width / CELL) * texture.width + Math.floor((pixel % image.width) / CELL)
  const stroked = seeds.map((pixels) => Int32Array.from(new Set(pixels.map(cellOf))))
  const kinds = kindsOf(
    texture.wide,
    stroked.map((cells) => thinned(cells, MOST_EXAMPLES)),
  )
  const members = kinds.map((kind) => Int32Array.from(kind.members))
  const first = members.map((cells) => thinned(cells, FIRST_EXAMPLES))
  let chances = toChances(densityCosts(texture.wide, first, RADIUS), kinds.length, 2)
  for (let round = 0; round < ROUNDS; round++) {
    const won = pointsWon(smoothed(chances, texture, VOTE), kinds.length)
    const gaussians = members.map((cells, kind) =>
      fitGaussian(texture.narrow, withStrokes(won[kind], cells, MOST_EXAMPLES, STROKE_EXAMPLES)),
    )
    chances = toChances(gaussianCosts(texture.narrow, gaussians, RIDGE), kinds.length, SHARPNESS)
  }
  const ofLabels = new Float32Array(texture.width * texture.height * labels)
  for (let start = 0, at = 0; start < ofLabels.length; start += labels) {
    for (const { label } of kinds) ofLabels[start + label] += chances[at++]
  }
  return ofLabels
}
