import type { JSX } from 'react'
import { FieldRow } from './FieldRow.tsx'
import { Select } from './Select.tsx'

export type Choices<Value extends string> = Readonly<Record<Value, { title: string; hint: string }>>

interface ChoiceRowProps<Value extends string> {
  readonly title: string
  readonly value: Value
  readonly choices: Choices<Value>
  readonly onChange: (value: Value) => void
}

/** A choice, with a line on the option that is chosen. */
export function ChoiceRow<Value extends string>({
  title,
  value,
  choices,
  onChange,
}: ChoiceRowProps<Value>): JSX.Element {
  const options = Object.keys(choices) as Value[]
  const titles = Object.fromEntries(options.map((option) => [option, choices[option].title]))
  return (
    <div>
      <FieldRow title={title}>
        <Select label={title} value={value} options={options} titles={titles} onChange={onChange} />
      </FieldRow>
      <p className="hint field-hint">{choices[value].hint}</p>
    </div>
  )
}
