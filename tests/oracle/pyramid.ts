import { halved, pixelCount, type Shape } from '../../src/model/grid.ts'
import type { Problem } from '../../src/model/problem.ts'
import type { Iterates } from '../../src/solve/engine.ts'

const strideOf = (shape: Shape, axis: number) => pixelCount(shape.slice(axis + 1))
const indexOf = (shape: Shape, pixel: number, axis: number) =>
  Math.floor(pixel / strideOf(shape, axis)) % shape[axis]

function cellOf(shape: Shape, pixel: number): number {
  return shape.reduce(
    (cell, _, axis) => cell + (indexOf(shape, pixel, axis) >> 1) * strideOf(halved(shape), axis),
    0,
  )
}

export function coarsened(problem: Problem, costRange: number): Problem {
  const { shape, labels } = problem
  const cells = pixelCount(halved(shape))
  const [costs, weights] = [new Float32Array(cells * labels), problem.weights && new Float32Array(cells)]
  for (let pixel = 0; pixel < pixelCount(shape); pixel++) {
    const [cell, own] = [cellOf(shape, pixel), problem.costs.subarray(pixel * labels, (pixel + 1) * labels)]
    const ceiling = Math.min(...own) + costRange
    own.forEach(
      (cost, label) => (costs[cell * labels + label] += Math.min(cost, ceiling) / 2 ** shape.length),
    )
    if (weights) weights[cell] += problem.weights![pixel] / 2 ** shape.length
  }
  return { ...problem, shape: halved(shape), costs, weights, lambda: problem.lambda / 2 }
}

export function refined({ shape, labels, embedding }: Problem, coarse: Iterates): Iterates {
  const [pixels, perPixel] = [pixelCount(shape), shape.length * embedding.dimensions]
  const u = Float32Array.from(
    { length: pixels * labels },
    (_, at) => coarse.u[cellOf(shape, Math.floor(at / labels)) * labels + (at % labels)],
  )
  const v = Float32Array.from({ length: pixels * perPixel }, (_, at) => {
    const [pixel, axis] = [Math.floor(at / perPixel), Math.floor((at % perPixel) / embedding.dimensions)]
    const [index, own] = [indexOf(shape, pixel, axis), cellOf(shape, pixel) * perPixel + (at % perPixel)]
    if (index === shape[axis] - 1) return 0
    if (index % 2 === 1) return 2 * coarse.v[own]
    return coarse.v[own] + (index > 0 ? coarse.v[own - strideOf(halved(shape), axis) * perPixel] : 0)
  })
  return { u, v }
}
