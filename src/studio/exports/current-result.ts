import { whatIsMissing } from '../../costs/missing.ts'
import { InputError } from '../../model/errors.ts'
import { useDocumentStore } from '../state/document-store.ts'
import { useSolverStore } from '../state/solver-store.ts'
import type { Result } from './exports.ts'

function nextChange(): Promise<void> {
  return new Promise((resolve) => {
    const stops = [useDocumentStore.subscribe(wake), useSolverStore.subscribe(wake)]
    function wake(): void {
      for (const stop of stops) stop()
      resolve()
    }
  })
}

/** The result of the current revision. In mid-solve it waits, through any further edits. */
export async function currentResult(): Promise<Result> {
  while (useDocumentStore.getState().opening) await nextChange()
  const askedOf = useDocumentStore.getState().openedAt
  for (;;) {
    const { document, openedAt } = useDocumentStore.getState()
    const { state, error, solution } = useSolverStore.getState()
    if (!document) throw new InputError('Nothing was exported, because no image is open.')
    if (openedAt !== askedOf)
      throw new InputError(
        'Nothing was exported, because another image was opened before the result was ready.',
      )
    if (state === 'failed' || state === 'waiting')
      throw new InputError(
        `Nothing was exported, because there is no result. ${error ?? whatIsMissing(document)}`,
      )
    if (solution && (state === 'solved' || state === 'paused')) return { document, solution }
    await nextChange()
  }
}
