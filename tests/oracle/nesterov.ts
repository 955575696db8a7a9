import { pixelCount } from '../../src/model/grid.ts'
import type { Problem } from '../../src/model/problem.ts'
import { reducedCosts, type Point } from './energies.ts'
import { applyL, operatorBound } from './operators.ts'
import { projectDual, projectPrimal, radiusAt } from './projections.ts'
import { addScaled, chunks, norm, scaled, towards, type Vector } from './vectors.ts'

/** r₁ and r₂. Without weights the second is the paper's √n, times α for the envelope. */
function radii(problem: Problem): [number, number] {
  const { shape, labels, metric, relaxation } = problem
  const pixels = pixelCount(shape)
  const alpha = relaxation === 'envelope' ? Math.min(...chunks(metric.distances, labels).map(norm)) : 1
  const local = Array.from({ length: pixels }, (_, pixel) => alpha * radiusAt(problem, pixel))
  return [Math.sqrt((pixels * (labels - 1)) / labels), norm(local)]
}

/** 2 r₁ r₂ C / (N + 1). */
export function nesterovBound(problem: Problem, iterations: number): number {
  const [r1, r2] = radii(problem)
  return (2 * r1 * r2 * operatorBound(problem)) / iterations
}

/** All iterates of the paper's Algorithm 3, for N + 1 = `iterations`. */
export function nesterovIterates(problem: Problem, start: Vector, iterations: number): Point[] {
  const [r1, r2] = radii(problem)
  const bound = operatorBound(problem)
  const mu = (((2 * bound) / iterations) * r1) / r2
  const center = Array.from(start, () => 1 / problem.labels)
  let x = start
  let gradientSum = scaled(start, 0)
  let w = scaled(applyL(problem, start), 0)
  return Array.from({ length: iterations }, (_, k) => {
    const V = projectDual(problem, scaled(applyL(problem, x), 1 / mu))
    w = addScaled(w, k + 1, V)
    const v = scaled(w, 2 / ((k + 1) * (k + 2)))
    const G = reducedCosts(problem, V)
    gradientSum = addScaled(gradientSum, (k + 1) / 2, G)
    const u = projectPrimal(problem, addScaled(x, -mu / bound ** 2, G))
    const z = projectPrimal(problem, addScaled(center, -mu / bound ** 2, gradientSum))
    x = towards(u, z, 2 / (k + 3))
    return { u, v }
  })
}
