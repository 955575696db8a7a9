import { embeddingNorm } from '../../model/embedding/embedding.ts'
import type { Problem } from '../../model/problem.ts'

/** Keeps a step times FORBIDDEN_COST finite in float32. */
const LARGEST_STEP = 1e8

/** An upper bound on ‖∇A‖. When all distances are zero any positive number is one. */
export function operatorNorm(problem: Problem): number {
  return 2 * Math.sqrt(problem.shape.length) * embeddingNorm(problem.embedding) || 1
}

/** The primal step 1 / `stiffness`, within what float32 can carry. */
export function boundedStep(stiffness: number): number {
  return Math.min(1 / stiffness, LARGEST_STEP)
}
