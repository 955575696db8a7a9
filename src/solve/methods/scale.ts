import { embeddingNorm } from '../../model/embedding/embedding.ts'
import { largestDistance } from '../../model/metric.ts'
import type { Problem } from '../../model/problem.ts'
import { LARGEST_STEP } from '../step.ts'

export interface Steps {
  readonly primalStep: number
  readonly dualStep: number
}

/** An upper bound on ‖∇A‖. When all distances are zero any positive number is one. */
export function operatorNorm(problem: Problem): number {
  return 2 * Math.sqrt(problem.shape.length) * embeddingNorm(problem.embedding) || 1
}

/** The size of the feasible v, for g = 1. Steps that follow it make a method blind to the scale of the energy. */
export function dualSize({ lambda, relaxation, metric }: Problem): number {
  return relaxation === 'envelope' ? lambda * largestDistance(metric) * Math.SQRT1_2 : lambda
}

/** Steps with τ σ = `product`, and τ as near to the one wanted as float32 can carry. */
export function stepsOf(wantedPrimalStep: number, product: number): Steps {
  const primalStep = wantedPrimalStep < LARGEST_STEP ? wantedPrimalStep : LARGEST_STEP
  return { primalStep, dualStep: product / primalStep }
}
