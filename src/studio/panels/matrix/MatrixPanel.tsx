import { Wrench } from 'lucide-react'
import { useMemo, type JSX } from 'react'
import { matrixOf, setMatrix, setPotential } from '../../../document/edits.ts'
import { describeMetricFault, findMetricFaults, repairMetric } from '../../../model/metric-check.ts'
import { Button } from '../../controls/Button.tsx'
import { FieldRow } from '../../controls/FieldRow.tsx'
import { POSITIVE } from '../../controls/number-rule.ts'
import { NumberField } from '../../controls/NumberField.tsx'
import { Panel } from '../../controls/Panel.tsx'
import { Select } from '../../controls/Select.tsx'
import { edit, useDocument } from '../../state/document-store.ts'
import { EmbeddingNote } from './EmbeddingNote.tsx'
import './matrix-panel.css'
import { MatrixGrid } from './MatrixGrid.tsx'
import { PRESET_KINDS, PRESET_TITLES, PRESETS } from './presets.ts'

export function MatrixPanel(): JSX.Element {
  const labels = useDocument((document) => document.labels)
  const potential = useDocument((document) => document.potential)
  const matrix = useMemo(() => matrixOf({ potential, labels }), [potential, labels])
  const faults = useMemo(
    () => (potential.kind === 'matrix' ? findMetricFaults(matrix) : []),
    [potential, matrix],
  )
  return (
    <Panel title="Interaction matrix" note="d(i, j)">
      <Select
        label="Matrix preset"
        value={potential.kind}
        options={PRESET_KINDS}
        titles={PRESET_TITLES}
        onChange={(kind) => edit(PRESETS[kind].choose)}
      />
      {potential.kind === 'truncated' && (
        <FieldRow title="Truncate at">
          <NumberField
            label="Truncate at"
            value={potential.limit}
            rule={POSITIVE}
            onCommit={(limit) => edit(setPotential({ kind: 'truncated', limit }))}
          />
        </FieldRow>
      )}
      <MatrixGrid labels={labels} matrix={matrix} faults={faults} />
      {faults.length > 0 ? (
        <div className="matrix-fault" data-testid="matrix-fault">
          <p>
            {describeMetricFault(
              matrix,
              faults[0],
              labels.map((label) => label.name),
            )}
          </p>
          <Button icon={Wrench} onClick={() => edit(setMatrix(repairMetric(matrix)))}>
            Repair matrix
          </Button>
        </div>
      ) : (
        <p className="hint">{PRESETS[potential.kind].hint}</p>
      )}
      <EmbeddingNote />
    </Panel>
  )
}
