import { greyOf } from '../../../costs/level-costs.ts'
import {
  DEFAULT_LAMBDA,
  distinctColor,
  greyLevels,
  labelsFromColors,
  labelWithId,
} from '../../../document/create.ts'
import type { Document, Label, Probabilities, Source } from '../../../document/document.ts'
import { replaceColors, setProbabilities, type Change } from '../../../document/edits.ts'
import { distinctValues, isEmpty } from '../../../document/marks.ts'
import { hasOwnDisplayColor, matchesOf } from '../../../document/matches.ts'
import { formatColor, type Rgb } from '../../../model/color.ts'
import { InputError } from '../../../model/errors.ts'

export const MATCH_TITLES = {
  colors: 'Colours',
  levels: 'Grey levels',
  'opposite-colors': 'Opposite colours',
} as const
export type MatchSource = keyof typeof MATCH_TITLES
export const MATCH_SOURCES = Object.keys(MATCH_TITLES) as MatchSource[]

export function matchesColors(source: Source): source is MatchSource {
  return source in MATCH_TITLES
}

/** What a switch of source may replace, and a switch back restores. */
export type LabelSetup = Pick<Document, 'labels' | 'potential' | 'lambda'>

/** Labels with the IDs 1…K, in distinct colours. */
export function labelsNamed(names: readonly string[]): Label[] {
  return names.map((name, index) => ({ ...labelWithId(index + 1), name }))
}

export function freshSetup(source: Source, labels: readonly Label[]): LabelSetup {
  return { labels, potential: { kind: 'potts' }, lambda: DEFAULT_LAMBDA[source] }
}

/** New IDs and names too, unless strokes refer to them: those of the old labels would describe other greys. */
export function setLevelCount(count: number): Change {
  const greys = greyLevels(count)
  return keepingStrokes((document) => {
    const changed = replaceColors(greys)(document)
    return isEmpty(document.strokes) ? { ...changed, labels: labelsFromColors(greys) } : changed
  })
}

/** Refuses a change that would drop a label with strokes as a side effect. */
export function keepingStrokes(change: Change): Change {
  return (document) => {
    const changed = change(document)
    const kept = new Set(changed.labels.map(({ id }) => id))
    const stroked = new Set(distinctValues(document.strokes))
    const lost = document.labels.find(({ id }) => stroked.has(id) && !kept.has(id))
    if (!lost) return changed
    throw new InputError(
      `That would remove "${lost.name}" (ID ${lost.id}), which has strokes. Clear its strokes or remove it first.`,
    )
  }
}

/** Each label remembers the colour that it matched, for a switch back. */
function inDistinctColors({ source, labels }: Document): readonly Label[] {
  if (!matchesColors(source)) return labels
  return labels.map((label) =>
    hasOwnDisplayColor(label) ? label : { ...label, color: distinctColor(label.id - 1) },
  )
}

/** Whether its display colour is a choice, and not the one that the source gives every label. */
function hasChosenColor(label: Label, source: Source): boolean {
  if (matchesColors(source)) return hasOwnDisplayColor(label)
  return formatColor(label.color) !== formatColor(distinctColor(label.id - 1))
}

/** A label that never matched a colour of its own takes the one that it stood for. */
function inMatchedColors(document: Document, source: MatchSource): Label[] {
  const stoodFor = matchesOf(document)
  return document.labels.map((label, place) => {
    const own = hasOwnDisplayColor(label) ? label.match : stoodFor[place]
    const grey = greyOf(...own)
    const match: Rgb = source === 'levels' ? [grey, grey, grey] : own
    return { ...label, color: hasChosenColor(label, document.source) ? label.color : match, match }
  })
}

/** Labels keep their IDs, names, strokes and chosen display colours. */
export function carryLabelsTo(source: MatchSource | 'strokes'): Change {
  return (document) => ({
    ...document,
    source,
    labels: source === 'strokes' ? inDistinctColors(document) : inMatchedColors(document, source),
    lambda: DEFAULT_LAMBDA[source],
  })
}

export function carryLabelsToProbabilities(probabilities: Probabilities): Change {
  return keepingStrokes((document) =>
    setProbabilities(probabilities)({ ...document, labels: inDistinctColors(document) }),
  )
}
