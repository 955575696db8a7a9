import { embeddingNorm } from '../../model/embedding/embedding.ts'
import type { Problem } from '../../model/problem.ts'
import type { Progress } from '../result.ts'
import type { DrStep } from '../step.ts'
import type { Method, Plan } from './method.ts'
import { dualSize, stepsOf } from './scale.ts'
import { warmSweeps } from './sweeps.ts'

/** τ = 1. For the Euclidean relaxation the paper's operator is λ L, and its dual variable v / λ. */
function textbookStep({ relaxation, lambda }: Problem): DrStep {
  const dualStep = relaxation === 'euclidean' && lambda > 0 ? lambda ** 2 : 1
  return { method: 'dr', primalStep: 1, dualStep, sweeps: 'cold', overRelaxation: 1 }
}

function tunedStep(problem: Problem, history: readonly Progress[]): DrStep {
  const norm = embeddingNorm(problem.embedding) || 1
  const steps = stepsOf(2 / (dualSize(problem) * norm), 4 / norm ** 2)
  return { method: 'dr', ...steps, sweeps: warmSweeps(problem, history), overRelaxation: 1.8 }
}

export function dr(problem: Problem, textbook: boolean): Method {
  return {
    name: 'dr',
    plan: (history): Plan => ({
      step: textbook ? textbookStep(problem) : tunedStep(problem, history),
      begins: history.length === 0,
    }),
  }
}
