import type { Suite } from '../suite.ts'
import { embedding } from './embedding.ts'
import { nesterovBound } from './nesterov.ts'
import { relaxations, solversOnEnvelope } from './relaxations.ts'
import { rounding } from './rounding.ts'
import { growingLambda, growingSize } from './scaling.ts'
import { solvers, triplePoints } from './solvers.ts'

/** The experiments of Lellmann and Schnörr's paper. docs/paper.md discusses the results. */
export const PAPER: Suite = {
  solvers,
  nesterov: nesterovBound,
  size: growingSize,
  lambda: growingLambda,
  triple: triplePoints,
  envelope: solversOnEnvelope,
  relaxations,
  rounding,
  embedding,
}
