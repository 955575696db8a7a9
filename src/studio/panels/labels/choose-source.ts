import { greyLevels, labelsFromColors } from '../../../document/create.ts'
import type { Document, Source } from '../../../document/document.ts'
import type { Image } from '../../../document/image.ts'
import { isEmpty } from '../../../document/marks.ts'
import { proposeLabels } from '../../session/files.ts'
import { showAlert } from '../../state/alert-store.ts'
import { edit, useDocumentStore } from '../../state/document-store.ts'
import { hasOnlyProposedLabels } from '../../state/proposed-labels.ts'
import { selectLabel } from '../../state/view-store.ts'
import {
  carryLabelsTo,
  carryLabelsToProbabilities,
  freshSetup,
  labelsNamed,
  type LabelSetup,
} from './sources.ts'

const DEFAULT_LEVELS = 16
const DEFAULT_COLORS = 4
const FIRST_LABELS = ['Background', 'Object']

/** The labels that a switch has replaced, by the source that they served. */
const setAside = new WeakMap<Image, Map<Source, LabelSetup>>()

function kindOf(source: Source): Source {
  return source === 'opposite-colors' ? 'colors' : source
}

function replaceLabels(source: Source, { labels, potential, lambda }: LabelSetup): void {
  edit((document) => {
    const shelf = setAside.get(document.image) ?? new Map<Source, LabelSetup>()
    shelf.delete(kindOf(source))
    setAside.set(document.image, shelf.set(kindOf(document.source), document))
    return { ...document, source, labels, potential, lambda }
  })
  // People start with the object, not with its background.
  if (source === 'strokes') selectLabel(labels.at(-1)!.id)
}

/** Labels that suit the new source better than the present ones. Those with strokes always stay. */
function replacement(document: Document, source: Source): LabelSetup | Promise<LabelSetup> | null {
  if (!isEmpty(document.strokes)) return null
  const earlier = setAside.get(document.image)?.get(kindOf(source))
  const areLevels = document.source === 'levels'
  if (source === 'strokes')
    return areLevels || hasOnlyProposedLabels(document)
      ? (earlier ?? freshSetup(source, labelsNamed(FIRST_LABELS)))
      : null
  if (earlier) return earlier
  if (source === 'levels') return freshSetup(source, labelsFromColors(greyLevels(DEFAULT_LEVELS)))
  if (!areLevels) return null
  return proposeLabels(document.image, DEFAULT_COLORS).then((colors) =>
    freshSetup(source, labelsFromColors(colors)),
  )
}

/** Takes effect at once, unless colours have to be proposed first. */
export async function chooseSource(source: Source): Promise<void> {
  const before = useDocumentStore.getState().document
  if (!before || before.source === source) return
  if (kindOf(source) === kindOf(before.source)) return edit((document) => ({ ...document, source }))
  if (source === 'probabilities') {
    if (before.probabilities) edit(carryLabelsToProbabilities(before.probabilities))
    return
  }
  const found = replacement(before, source)
  if (!found) return edit(carryLabelsTo(source))
  try {
    const setup = found instanceof Promise ? await found : found
    const now = useDocumentStore.getState().document
    if (now?.image === before.image && now.source === before.source && isEmpty(now.strokes))
      replaceLabels(source, setup)
  } catch (error) {
    showAlert(error)
  }
}

export function learnIfOnlyProposed(): void {
  const { document } = useDocumentStore.getState()
  if (document && hasOnlyProposedLabels(document)) void chooseSource('strokes')
}
