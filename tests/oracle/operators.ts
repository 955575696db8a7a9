// The paper's operators in float64, written to be read and not to be quick. They share no code with the engines.
import { pixelCount, type Shape } from '../../src/model/grid.ts'
import type { Problem } from '../../src/model/problem.ts'
import { chunks, dot, norm, type Vector } from './vectors.ts'

function axisAt(shape: Shape, axis: number, pixel: number) {
  const stride = pixelCount(shape.slice(axis + 1))
  const index = Math.floor(pixel / stride) % shape[axis]
  return { stride, first: index === 0, last: index === shape[axis] - 1 }
}

/** Forward differences, zero at the last index: grid × C → grid × d × C. */
export function gradient(shape: Shape, channels: number, field: Vector): number[] {
  const pixels = chunks(field, channels)
  return pixels.flatMap((here, pixel) =>
    shape.flatMap((_, axis) => {
      const { stride, last } = axisAt(shape, axis, pixel)
      return here.map((value, c) => (last ? 0 : pixels[pixel + stride][c] - value))
    }),
  )
}

/** Backward differences: grid × d × C → grid × C. */
export function divergence(shape: Shape, channels: number, field: Vector): number[] {
  const result = Array.from({ length: pixelCount(shape) * channels }, () => 0)
  for (let pixel = 0; pixel < pixelCount(shape); pixel++) {
    for (let axis = 0; axis < shape.length; axis++) {
      const { stride, first, last } = axisAt(shape, axis, pixel)
      for (let c = 0; c < channels; c++) {
        const at = (where: number) => field[(where * shape.length + axis) * channels + c]
        result[pixel * channels + c] += (last ? 0 : at(pixel)) - (first ? 0 : at(pixel - stride))
      }
    }
  }
  return result
}

/** The columns of A: one point for each label. */
export function labelPoints({ embedding, labels }: Problem): number[][] {
  const rows = chunks(embedding.matrix, labels)
  return Array.from({ length: labels }, (_, label) => rows.map((row) => row[label]))
}

/** A u at each pixel. */
export function embedded({ embedding, labels }: Problem, u: Vector): number[] {
  const rows = chunks(embedding.matrix, labels)
  return chunks(u, labels).flatMap((shares) => rows.map((row) => dot(row, shares)))
}

/** L u = ∇(A u). */
export function applyL(problem: Problem, u: Vector): number[] {
  return gradient(problem.shape, problem.embedding.dimensions, embedded(problem, u))
}

/** Lᵀ v = −Aᵀ div v. */
export function applyLTransposed(problem: Problem, v: Vector): number[] {
  const { dimensions } = problem.embedding
  const points = labelPoints(problem)
  return chunks(divergence(problem.shape, dimensions, v), dimensions).flatMap((flow) =>
    points.map((point) => -dot(point, flow)),
  )
}

/** The paper's C = 2 √d ‖A‖. The rows of A are orthogonal, so ‖A‖ is the length of the longest. */
export function operatorBound({ shape, embedding, labels }: Problem): number {
  return 2 * Math.sqrt(shape.length) * Math.max(...chunks(embedding.matrix, labels).map(norm))
}
