import type { Document } from '../document/document.ts'
import { assertMaskLeavesData, knownPart } from '../document/mask.ts'
import { metricOf } from '../model/potential.ts'
import { assertLabelCount, createProblem, type Problem, type ProblemInput } from '../model/problem.ts'
import { colorCosts } from './color-costs.ts'
import { greyOf, levelCosts } from './level-costs.ts'

function costsOf({ source, image, labels, mask }: Document): Float32Array {
  const known = knownPart(image, mask)
  const matches = labels.map(({ match }) => match)
  switch (source) {
    case 'colors':
      return colorCosts(known, matches)
    case 'opposite-colors':
      return colorCosts(known, matches).map((cost) => 0 - cost)
    case 'levels':
      return levelCosts(
        known,
        matches.map((match) => greyOf(...match)),
      )
  }
}

/** The costs and the rest of the energy, before the metric is checked and embedded. */
export function problemInputOf(document: Document): ProblemInput {
  const { image, labels, mask, potential, lambda, relaxation } = document
  assertLabelCount(labels.length)
  assertMaskLeavesData(mask)
  return {
    shape: [image.height, image.width],
    metric: metricOf(
      potential,
      labels.length,
      labels.map(({ match }) => match),
    ),
    costs: costsOf(document),
    lambda,
    relaxation,
    labelNames: labels.map(({ id, name }) => (name.trim() ? `"${name}"` : `label ${id}`)),
  }
}

/** The one way from a document to what is minimised, so that the studio and the command agree. */
export function problemOf(document: Document): Problem {
  return createProblem(problemInputOf(document))
}
