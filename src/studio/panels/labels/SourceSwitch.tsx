import type { JSX } from 'react'
import { REACHES, type Reach } from '../../../document/document.ts'
import { setReach } from '../../../document/edits.ts'
import { FieldRow } from '../../controls/FieldRow.tsx'
import { Segmented } from '../../controls/Segmented.tsx'
import { Select } from '../../controls/Select.tsx'
import { edit, useDocument } from '../../state/document-store.ts'
import { chooseTool } from '../../state/view-store.ts'
import { strokeBrush } from '../../tools/strokes.ts'
import { chooseSource } from './choose-source.ts'
import { MATCH_SOURCES, MATCH_TITLES, matchesColors } from './sources.ts'

const WAY_TITLES = {
  colors: 'Match colours',
  strokes: 'Learn from strokes',
  probabilities: 'Use probabilities',
}
type Way = keyof typeof WAY_TITLES

const REACH_TITLES: Readonly<Record<Reach, string>> = {
  object: 'This object only',
  similar: 'Everything like this',
}

function chooseWay(way: Way): void {
  void chooseSource(way)
  if (way === 'strokes') chooseTool(strokeBrush.id)
}

export function SourceSwitch(): JSX.Element {
  const source = useDocument((document) => document.source)
  const reach = useDocument((document) => document.reach)
  const hasProbabilities = useDocument((document) => document.probabilities !== null)
  const ways: Way[] = hasProbabilities ? ['colors', 'strokes', 'probabilities'] : ['colors', 'strokes']
  return (
    <>
      <Segmented
        label="Source of the labels"
        value={matchesColors(source) ? 'colors' : source}
        options={ways}
        titles={WAY_TITLES}
        onChange={chooseWay}
      />
      {matchesColors(source) && (
        <FieldRow title="Match by">
          <Select
            label="Match by"
            value={source}
            options={MATCH_SOURCES}
            titles={MATCH_TITLES}
            onChange={(chosen) => void chooseSource(chosen)}
          />
        </FieldRow>
      )}
      {source === 'strokes' && (
        <Segmented
          label="What a stroke finds"
          value={reach}
          options={REACHES}
          titles={REACH_TITLES}
          onChange={(chosen) => edit(setReach(chosen))}
        />
      )}
    </>
  )
}
