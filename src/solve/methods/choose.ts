import type { Problem } from '../../model/problem.ts'
import type { SolverSettings } from '../settings.ts'
import { fpd } from './fpd.ts'
import type { Method } from './method.ts'

export function chooseMethod(problem: Problem, settings: SolverSettings): Method {
  return fpd(problem, settings.textbook)
}
