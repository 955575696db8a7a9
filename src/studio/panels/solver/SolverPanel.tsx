import type { JSX } from 'react'
import { setRelaxation, updateSettings } from '../../../document/edits.ts'
import { RELAXATIONS } from '../../../model/problem.ts'
import { ROUNDINGS, SOLVERS } from '../../../solve/settings.ts'
import { FieldRow } from '../../controls/FieldRow.tsx'
import { NOT_NEGATIVE, wholeNumber } from '../../controls/number-rule.ts'
import { NumberField } from '../../controls/NumberField.tsx'
import { Panel } from '../../controls/Panel.tsx'
import { Select } from '../../controls/Select.tsx'
import { edit, useDocument } from '../../state/document-store.ts'
import { useSolverStore } from '../../state/solver-store.ts'

const SOLVER_TITLES = { auto: 'Automatic', fpd: 'Fast primal-dual' }
const RELAXATION_TITLES = { euclidean: 'Euclidean' }
const ROUNDING_TITLES = { 'first-max': 'Largest share', nearest: 'Nearest label', best: 'Lowest energy' }
const ITERATION_RULE = wholeNumber(1, 1e9)

export function SolverPanel(): JSX.Element {
  const settings = useDocument((document) => document.settings)
  const relaxation = useDocument((document) => document.relaxation)
  const engine = useSolverStore((solver) => solver.engine)
  return (
    <Panel title="Solver" folded>
      <FieldRow title="Method">
        <Select
          label="Method"
          value={settings.solver}
          options={SOLVERS}
          titles={SOLVER_TITLES}
          onChange={(solver) => edit(updateSettings({ solver }))}
        />
      </FieldRow>
      <FieldRow title="Relaxation">
        <Select
          label="Relaxation"
          value={relaxation}
          options={RELAXATIONS}
          titles={RELAXATION_TITLES}
          onChange={(value) => edit(setRelaxation(value))}
        />
      </FieldRow>
      <FieldRow title="Rounding">
        <Select
          label="Rounding"
          value={settings.rounding}
          options={ROUNDINGS}
          titles={ROUNDING_TITLES}
          onChange={(rounding) => edit(updateSettings({ rounding }))}
        />
      </FieldRow>
      <FieldRow title="Stop at gap">
        <NumberField
          label="Stop at gap"
          value={settings.gap}
          rule={NOT_NEGATIVE}
          onCommit={(gap) => edit(updateSettings({ gap }))}
        />
      </FieldRow>
      <FieldRow title="Iteration limit">
        <NumberField
          label="Iteration limit"
          value={settings.maxIterations}
          rule={ITERATION_RULE}
          onCommit={(maxIterations) => edit(updateSettings({ maxIterations }))}
        />
      </FieldRow>
      <FieldRow title="Textbook: no acceleration">
        <input
          type="checkbox"
          checked={settings.textbook}
          onChange={(event) => edit(updateSettings({ textbook: event.target.checked }))}
        />
      </FieldRow>
      {engine && <p className="hint">Engine: {engine.description}</p>}
    </Panel>
  )
}
