import type { Document, Label } from '../../document/document.ts'
import { isEmpty } from '../../document/marks.ts'

/** Any edit of a label makes a new list, which is then the user's own. */
const proposals = new WeakSet<readonly Label[]>()

export function asProposed(document: Document): Document {
  proposals.add(document.labels)
  return document
}

export function areProposed(labels: readonly Label[]): boolean {
  return proposals.has(labels)
}

/** Whether the labels hold no choice or work of the user's, so that others may take their place. */
export function hasOnlyProposedLabels({ source, labels, strokes }: Document): boolean {
  return source === 'colors' && areProposed(labels) && isEmpty(strokes)
}
