import type { Problem } from '../../src/model/problem.ts'
import type { RoundingRule } from '../../src/solve/engine.ts'
import { embedded, labelPoints } from './operators.ts'
import { addScaled, chunks, dot, norm, type Vector } from './vectors.ts'

function firstSmallest(values: number[]): number {
  return values.indexOf(Math.min(...values))
}

export function cheapestLabels({ costs, labels }: Problem): number[] {
  return chunks(costs, labels).map(firstSmallest)
}

export function rounded(problem: Problem, u: Vector, rule: RoundingRule): number[] {
  if (rule === 'first-max')
    return chunks(u, problem.labels).map((shares) => shares.indexOf(Math.max(...shares)))
  if (problem.relaxation === 'envelope') {
    const rows = chunks(problem.metric.distances, problem.labels)
    return chunks(u, problem.labels).map((shares) => firstSmallest(rows.map((row) => dot(row, shares))))
  }
  const points = labelPoints(problem)
  return chunks(embedded(problem, u), problem.embedding.dimensions).map((position) =>
    firstSmallest(points.map((point) => norm(addScaled(position, -1, point)))),
  )
}
