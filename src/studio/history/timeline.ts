import type { Document } from '../../document/document.ts'
import { sameValue } from './same-value.ts'

export const MAX_STEPS = 500

/** Steps are whole documents, which share their image and all unchanged rows. The nearest comes last. */
export interface Timeline {
  readonly past: readonly Document[]
  readonly document: Document
  readonly future: readonly Document[]
}

/** Gives the timeline itself, with its redo steps, when the document is no different. */
export function stepTo(timeline: Timeline, document: Document): Timeline {
  if (sameValue(timeline.document, document)) return timeline
  return { past: [...timeline.past, timeline.document].slice(-MAX_STEPS), document, future: [] }
}

export function stepBack({ past, document, future }: Timeline): Timeline | null {
  const previous = past.at(-1)
  return previous ? { past: past.slice(0, -1), document: previous, future: [...future, document] } : null
}

export function stepForward({ past, document, future }: Timeline): Timeline | null {
  const next = future.at(-1)
  return next ? { past: [...past, document], document: next, future: future.slice(0, -1) } : null
}
