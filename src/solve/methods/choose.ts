import type { Problem } from '../../model/problem.ts'
import type { SolverSettings } from '../settings.ts'
import { dr } from './dr.ts'
import { fpd } from './fpd.ts'
import type { Method } from './method.ts'
import { nesterov } from './nesterov.ts'

export function chooseMethod(problem: Problem, settings: SolverSettings): Method {
  if (settings.solver === 'dr') return dr(problem, settings.textbook)
  if (settings.solver === 'nesterov') return nesterov(problem, settings)
  return fpd(problem, settings.textbook)
}
