import { useId, type JSX } from 'react'
import './segmented.css'

interface SegmentedProps<Value extends string> {
  readonly label: string
  readonly value: Value
  readonly options: readonly Value[]
  readonly titles: Readonly<Record<Value, string>>
  readonly onChange: (value: Value) => void
}

/** A few choices, all on show. */
export function Segmented<Value extends string>({
  label,
  value,
  options,
  titles,
  onChange,
}: SegmentedProps<Value>): JSX.Element {
  const name = useId()
  return (
    <fieldset className="segmented" aria-label={label}>
      {options.map((option) => (
        <label key={option}>
          <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
          {titles[option]}
        </label>
      ))}
    </fieldset>
  )
}
