import { DropdownMenu } from 'radix-ui'
import type { JSX } from 'react'
import './menu.css'

export interface MenuItem {
  readonly title: string
  readonly detail: string
  readonly onSelect: () => void
}

interface MenuProps {
  readonly items: readonly MenuItem[]
  readonly align?: 'start' | 'end'
  /** The button that opens it. */
  readonly children: JSX.Element
}

export function Menu({ items, align = 'start', children }: MenuProps): JSX.Element {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{children}</DropdownMenu.Trigger>
      <DropdownMenu.Content className="menu" align={align} sideOffset={6} collisionPadding={8}>
        {items.map(({ title, detail, onSelect }) => (
          <DropdownMenu.Item key={title} className="menu-item" onSelect={onSelect}>
            <span>{title}</span>
            <span className="hint">{detail}</span>
          </DropdownMenu.Item>
        ))}
      </DropdownMenu.Content>
    </DropdownMenu.Root>
  )
}
