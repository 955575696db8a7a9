import { useState, type ComponentProps, type JSX } from 'react'
import './field.css'

export interface TextFieldProps extends Omit<ComponentProps<'input'>, 'value' | 'onChange'> {
  readonly label: string
  readonly value: string
  readonly onCommit: (text: string, byEnter: boolean) => void
}

/** Keeps what is typed to itself until Enter or a loss of focus. Escape takes it back. */
export function TextField({ label, value, onCommit, className = '', ...rest }: TextFieldProps): JSX.Element {
  const [draft, setDraft] = useState<string | null>(null)

  function commit(byEnter: boolean): void {
    if (draft !== null && draft !== value) onCommit(draft, byEnter)
    setDraft(null)
  }

  return (
    <input
      type="text"
      className={`field ${className}`}
      aria-label={label}
      autoComplete="off"
      spellCheck={false}
      value={draft ?? value}
      data-dirty={draft !== null}
      onChange={(event) => setDraft(event.target.value)}
      onBlur={() => commit(false)}
      onKeyDown={({ key }) => {
        if (key === 'Enter') commit(true)
        if (key === 'Escape') setDraft(null)
      }}
      {...rest}
    />
  )
}
