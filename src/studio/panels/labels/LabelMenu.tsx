import { Ellipsis } from 'lucide-react'
import type { JSX } from 'react'
import type { Label } from '../../../document/document.ts'
import { clearStrokes, moveLabel } from '../../../document/edits.ts'
import { IconButton } from '../../controls/Button.tsx'
import { Menu, type MenuItem } from '../../controls/Menu.tsx'
import { edit, useDocument } from '../../state/document-store.ts'

interface LabelMenuProps {
  readonly label: Label
  readonly hasStrokes: boolean
}

export function LabelMenu({ label, hasStrokes }: LabelMenuProps): JSX.Element {
  const labels = useDocument((document) => document.labels)
  const place = labels.indexOf(label)
  const move = (title: string, to: number): MenuItem => ({
    title,
    disabled: !labels[to],
    onSelect: () => edit(moveLabel(place, to)),
  })
  const items: MenuItem[] = [
    move('Move up', place - 1),
    move('Move down', place + 1),
    { title: 'Clear its strokes', disabled: !hasStrokes, onSelect: () => edit(clearStrokes(label.id)) },
  ]
  return (
    <Menu align="end" groups={[{ items }]}>
      <IconButton icon={Ellipsis} label={`More for ${label.name}`} />
    </Menu>
  )
}
