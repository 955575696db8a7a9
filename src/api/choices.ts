import { BACKENDS, type BackendChoice } from '../engines/choose.ts'
import { parsePotential, type Potential } from '../model/potential.ts'
import { RELAXATIONS, type Relaxation } from '../model/problem.ts'
import { ROUNDINGS, SOLVERS, type SolverSettings } from '../solve/settings.ts'
import { OptionError, type OptionReader } from './option-reader.ts'
import { didYouMean } from './wording.ts'

export const POTENTIAL_NAMES = ['potts', 'linear', 'truncated:T', 'color'] as const

/** What the caller chose for the energy and the solver. What is left out keeps the input's own default. */
export interface Choices {
  readonly potential?: Potential
  readonly lambda?: number
  readonly relaxation?: Relaxation
  readonly settings: Partial<SolverSettings>
  readonly backend: BackendChoice
}

function withoutUnset<T extends object>(values: T): Partial<T> {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as Partial<T>
}

/** Everything but the potential, whose matrix the library takes as rows and the command as a file. */
export function readChoices(options: OptionReader): Choices {
  return {
    lambda: options.nonNegative('lambda'),
    relaxation: options.choice('relaxation', RELAXATIONS),
    backend: options.choice('backend', BACKENDS) ?? 'auto',
    settings: withoutUnset({
      solver: options.choice('solver', SOLVERS),
      textbook: options.boolean('textbook'),
      rounding: options.choice('rounding', ROUNDINGS),
      gap: options.nonNegative('gap'),
      maxIterations: options.integer('maxIterations', 0),
    }),
  }
}

/** The potential when it is given by name, and else null. */
export function readNamedPotential(options: OptionReader, labelsHaveColors: boolean): Potential | null {
  const name = options.raw('potential')
  const potential = typeof name === 'string' ? options.parsing('potential', () => parsePotential(name)) : null
  if (potential?.kind === 'color' && !labelsHaveColors) {
    throw new OptionError(
      `${options.nameOf('potential')} cannot be color here: the labels of a cost volume have no colours.`,
    )
  }
  return potential
}

export function refusePotential(options: OptionReader, matrixForm: string): never {
  const value = options.raw('potential')
  const advice = typeof value === 'string' ? didYouMean(value, POTENTIAL_NAMES) : ''
  return options.refuse('potential', `${POTENTIAL_NAMES.join(', ')} or ${matrixForm}`, advice)
}
