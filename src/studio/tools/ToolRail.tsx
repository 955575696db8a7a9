import type { JSX } from 'react'
import { IconButton } from '../controls/Button.tsx'
import { useWindowEvent } from '../controls/use-window-event.ts'
import { chooseTool } from '../state/view-store.ts'
import { isTyping } from './is-typing.ts'
import './tool-rail.css'
import { pan, TOOLS, useTool } from './tools.ts'

export function ToolRail(): JSX.Element {
  const active = useTool()
  useWindowEvent('keydown', (event) => {
    if (isTyping(event) || event.ctrlKey || event.metaKey || event.altKey) return
    const tool =
      event.key === 'Escape' ? pan : TOOLS.find(({ shortcut }) => shortcut === event.key.toLowerCase())
    if (tool) chooseTool(tool.id)
  })
  return (
    <section className="tool-rail" aria-label="Tools">
      {TOOLS.map(({ id, title, icon, shortcut }) => (
        <IconButton
          key={id}
          icon={icon}
          label={title}
          title={`${title} (${shortcut.toUpperCase()})`}
          aria-keyshortcuts={shortcut}
          aria-pressed={id === active.id}
          onClick={() => chooseTool(id)}
        />
      ))}
    </section>
  )
}
