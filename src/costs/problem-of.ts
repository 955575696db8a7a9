import type { Document } from '../document/document.ts'
import { metricOf } from '../model/potential.ts'
import { assertLabelCount, createProblem, type Problem } from '../model/problem.ts'
import { colorCosts } from './color-costs.ts'
import { greyOf, levelCosts } from './level-costs.ts'

function costsOf({ source, image, labels }: Document): Float32Array {
  switch (source) {
    case 'colors':
      return colorCosts(
        image,
        labels.map(({ match }) => match),
      )
    case 'levels':
      return levelCosts(
        image,
        labels.map(({ match }) => greyOf(...match)),
      )
  }
}

/** The one way from a document to what is minimised, so that the studio and the command agree. */
export function problemOf(document: Document): Problem {
  const { image, labels, potential, lambda, relaxation } = document
  assertLabelCount(labels.length)
  return createProblem({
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
  })
}
