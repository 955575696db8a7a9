import { DEFAULT_LAMBDA, greyLevels, labelsFromColors } from '../../../document/create.ts'
import type { Document, Source } from '../../../document/document.ts'
import { replaceColors, type Change } from '../../../document/edits.ts'
import type { Rgb } from '../../../model/color.ts'

export const SOURCE_TITLES: Readonly<Record<Source, string>> = {
  colors: 'Colours',
  levels: 'Grey levels',
  'opposite-colors': 'Opposite colours',
}
export const SOURCES = Object.keys(SOURCE_TITLES) as Source[]

export const DEFAULT_LEVELS = 16
export const DEFAULT_COLORS = 4

/** What a switch between colours and grey levels replaces, and a switch back restores. */
export type LabelSetup = Pick<Document, 'labels' | 'potential' | 'lambda'>

/** New IDs and names too: those of the old labels would describe other colours. */
function freshLabels(colors: readonly Rgb[]): Change {
  return (document) => ({ ...replaceColors(colors)(document), labels: labelsFromColors(colors) })
}

export function setLevelCount(count: number): Change {
  return freshLabels(greyLevels(count))
}

export function startSource(source: Source, colors: readonly Rgb[]): Change {
  return (document) => ({ ...freshLabels(colors)(document), source, lambda: DEFAULT_LAMBDA[source] })
}

export function resumeSource(source: Source, { labels, potential, lambda }: LabelSetup): Change {
  return (document) => ({ ...document, source, labels, potential, lambda })
}
