import { useRef, type JSX } from 'react'
import { greyLevels } from '../../../document/create.ts'
import type { Source } from '../../../document/document.ts'
import { FieldRow } from '../../controls/FieldRow.tsx'
import { Select } from '../../controls/Select.tsx'
import { proposeLabels } from '../../session/files.ts'
import { showAlert } from '../../state/alert-store.ts'
import { edit, useDocument, useDocumentStore } from '../../state/document-store.ts'
import {
  DEFAULT_COLORS,
  DEFAULT_LEVELS,
  resumeSource,
  SOURCE_TITLES,
  SOURCES,
  startSource,
  type LabelSetup,
} from './sources.ts'

export function SourceSwitch(): JSX.Element {
  const source = useDocument((document) => document.source)
  const setAside = useRef<LabelSetup | null>(null)

  async function choose(chosen: Source): Promise<void> {
    const before = useDocumentStore.getState().document!
    if ((chosen === 'levels') === (before.source === 'levels')) return edit(resumeSource(chosen, before))
    const change = setAside.current
      ? resumeSource(chosen, setAside.current)
      : startSource(
          chosen,
          chosen === 'levels'
            ? greyLevels(DEFAULT_LEVELS)
            : await proposeLabels(before.image, DEFAULT_COLORS),
        )
    const now = useDocumentStore.getState().document
    if (now?.image !== before.image || now.source !== before.source) return
    setAside.current = now
    edit(change)
  }

  return (
    <FieldRow title="Match by">
      <Select
        label="Match by"
        value={source}
        options={SOURCES}
        titles={SOURCE_TITLES}
        onChange={(chosen) => void choose(chosen).catch(showAlert)}
      />
    </FieldRow>
  )
}
