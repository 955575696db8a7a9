import type { Problem } from '../../model/problem.ts'
import type { FpdStep } from '../engine.ts'
import type { Method } from './method.ts'
import { boundedStep, operatorNorm } from './scale.ts'

const OVER_RELAXATION = 1.9

/** The paper folds λ into the operator and takes equal steps. Here v carries λ, so the steps do too. */
export function fpd(problem: Problem, textbook: boolean): Method {
  const norm = operatorNorm(problem)
  const primalStep = boundedStep(problem.lambda * norm)
  const step: FpdStep = {
    method: 'fpd',
    primalStep,
    dualStep: 1 / (primalStep * norm ** 2),
    overRelaxation: textbook ? 1 : OVER_RELAXATION,
    dualFirst: textbook,
  }
  return { name: 'fpd', nextStep: (): FpdStep => step }
}
