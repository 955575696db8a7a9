import type { JSX } from 'react'
import './field.css'

interface SelectProps<Value extends string> {
  readonly label: string
  readonly value: Value
  readonly options: readonly Value[]
  /** An option without a title shows its value. */
  readonly titles: Readonly<Partial<Record<string, string>>>
  readonly onChange: (value: Value) => void
}

export function Select<Value extends string>({
  label,
  value,
  options,
  titles,
  onChange,
}: SelectProps<Value>): JSX.Element {
  return (
    <select
      className="field field-select"
      aria-label={label}
      value={value}
      onChange={(event) => onChange(options[event.target.selectedIndex])}
    >
      {options.map((option) => (
        <option key={option} value={option}>
          {titles[option] ?? option}
        </option>
      ))}
    </select>
  )
}
