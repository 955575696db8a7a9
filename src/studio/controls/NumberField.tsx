import type { JSX } from 'react'
import { dismissAlert, showAlert } from '../state/alert-store.ts'
import { parseNumber, type NumberRule } from './number-rule.ts'
import { TextField, type TextFieldProps } from './TextField.tsx'

interface NumberFieldProps extends Omit<TextFieldProps, 'value' | 'onCommit'> {
  readonly value: number
  readonly rule: NumberRule
  /** Significant digits shown. */
  readonly digits?: number
  readonly onCommit: (value: number, byEnter: boolean) => void
}

export function NumberField({
  value,
  rule,
  digits = 12,
  onCommit,
  className = '',
  ...rest
}: NumberFieldProps): JSX.Element {
  function commit(text: string, byEnter: boolean): void {
    try {
      const typed = parseNumber(text, rule, rest.label)
      dismissAlert()
      onCommit(typed, byEnter)
    } catch (error) {
      showAlert(error)
    }
  }

  return (
    <TextField
      inputMode="decimal"
      className={`field-number ${className}`}
      value={String(Number(value.toPrecision(digits)))}
      onCommit={commit}
      onFocus={(event) => event.target.select()}
      {...rest}
    />
  )
}
