import type { JSX, ReactNode } from 'react'
import './field.css'

export function FieldRow({
  title,
  children,
}: {
  readonly title: string
  readonly children: ReactNode
}): JSX.Element {
  return (
    <label className="field-row">
      <span>{title}</span>
      {children}
    </label>
  )
}
