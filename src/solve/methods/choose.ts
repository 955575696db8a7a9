import type { Problem } from '../../model/problem.ts'
import type { Progress } from '../result.ts'
import type { SolverSettings } from '../settings.ts'
import { dr } from './dr.ts'
import { fpd } from './fpd.ts'
import type { Method, Plan } from './method.ts'
import { nesterov } from './nesterov.ts'

/** By then the data term has proved weak against λ, and only DR's global step still makes headway. */
const PATIENCE = 2000
/** Pixels × labels up to which DR's extra memory is taken unasked. */
const MOST_COSTS_FOR_DR = 8e6

/** A DR iteration costs about five of FPD on either engine, and usually saves fewer. */
function fpdThenDr(problem: Problem): Method {
  const [first, second] = [fpd(problem, false), dr(problem, false)]
  let current = first
  return {
    get name(): Method['name'] {
      return current.name
    },
    plan(history: readonly Progress[], iterations: number): Plan {
      if (iterations >= PATIENCE && problem.costs.length <= MOST_COSTS_FOR_DR) current = second
      return current.plan(history, iterations)
    },
  }
}

export function chooseMethod(problem: Problem, settings: SolverSettings): Method {
  const { solver, textbook } = settings
  if (solver === 'dr') return dr(problem, textbook)
  if (solver === 'nesterov') return nesterov(problem, settings)
  return solver === 'fpd' || textbook ? fpd(problem, textbook) : fpdThenDr(problem)
}
