import type { JSX } from 'react'
import { aPrioriSentence } from '../../convergence/format.ts'
import { useDocument } from '../../state/document-store.ts'
import { useSolverStore } from '../../state/solver-store.ts'

export function APriori(): JSX.Element | null {
  const relaxation = useDocument((document) => document.relaxation)
  const promise = useSolverStore(
    (solver) => solver.solution?.figures.aPriori ?? solver.progress.at(-1)?.aPriori,
  )
  return promise ? (
    <p className="panel-note" data-testid="a-priori">
      {aPrioriSentence(promise, relaxation)}
    </p>
  ) : null
}
