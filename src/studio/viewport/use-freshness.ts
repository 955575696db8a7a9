import { useDocumentStore } from '../state/document-store.ts'
import { useSolverStore } from '../state/solver-store.ts'

/** `stale` pictures answer an earlier edit; `solving` and `paused` ones are on the way to the current result. */
export type Freshness = 'none' | 'stale' | 'solving' | 'paused' | 'current'

export function useFreshness(): Freshness {
  const revision = useDocumentStore((state) => state.revision)
  return useSolverStore(({ pictures, picturesRevision, state }) => {
    if (!pictures) return 'none'
    if (picturesRevision !== revision || state === 'failed') return 'stale'
    if (state === 'paused') return 'paused'
    return state === 'solved' && pictures.isStill ? 'current' : 'solving'
  })
}
