import type { Document } from '../document/document.ts'
import { distinctValues } from '../document/marks.ts'
import { InputError } from '../model/errors.ts'

/** The labels that have strokes, in the order in which rows meet them. Neither IDs nor the list's order affect it. */
export function strokedIds({ strokes, labels }: Document): number[] {
  return distinctValues(strokes).filter((id) => labels.some((label) => label.id === id))
}

/** What the user must still give before there is a problem to solve, or null. */
export function whatIsMissing(document: Document): string | null {
  const { source, labels, probabilities } = document
  if (source === 'probabilities' && !probabilities) return "Open a file with a classifier's probabilities."
  if (source !== 'strokes') return null
  const ids = strokedIds(document)
  if (ids.length > 1) return null
  const only = labels.find(({ id }) => id === ids[0])
  return only
    ? `Paint strokes with a second label, such as the background: only "${only.name}" has any.`
    : 'There are no strokes. Paint strokes with at least two labels, such as an object and its background.'
}

export function assertNothingMissing(document: Document): void {
  const missing = whatIsMissing(document)
  if (missing) throw new InputError(missing)
}
