import { InputError } from '../model/errors.ts'
import { defaultName } from './create.ts'
import type { Change } from './edits.ts'
import { forEachRun, paintSpans, type Span } from './marks.ts'

export const LARGEST_ID = 65_535

/** Its strokes follow, and so does a name that only repeats the ID. */
export function setLabelId(from: number, to: number): Change {
  return (document) => {
    const { labels, strokes, source } = document
    if (from === to || !labels.some(({ id }) => id === from)) return document
    if (!Number.isInteger(to) || to < 1 || to > LARGEST_ID)
      throw new InputError(`An ID must be a whole number from 1 to ${LARGEST_ID}, not ${to}.`)
    const owner = labels.find(({ id }) => id === to)
    if (owner) throw new InputError(`The ID ${to} is taken by "${owner.name}".`)
    if (source === 'probabilities')
      throw new InputError('With probabilities, an ID says which class a label is, so it cannot be changed.')
    const own: Span[] = []
    forEachRun(strokes, (y, start, end, id) => id === from && own.push({ y, start, end }))
    return {
      ...document,
      strokes: paintSpans(strokes, own, to),
      labels: labels.map((label) =>
        label.id === from
          ? { ...label, id: to, name: label.name === defaultName(from) ? defaultName(to) : label.name }
          : label,
      ),
    }
  }
}
