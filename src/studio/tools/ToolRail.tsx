import type { JSX } from 'react'
import { IconButton } from '../controls/Button.tsx'
import { useWindowEvent } from '../controls/use-window-event.ts'
import { useDocumentStore } from '../state/document-store.ts'
import { selectLabel } from '../state/view-store.ts'
import { isTyping } from './is-typing.ts'
import './tool-rail.css'
import { pan, takeTool, TOOLS, useTool } from './tools.ts'

export function ToolRail(): JSX.Element {
  const active = useTool()
  useWindowEvent('keydown', (event) => {
    if (isTyping(event) || event.ctrlKey || event.metaKey || event.altKey) return
    const tool =
      event.key === 'Escape' ? pan : TOOLS.find(({ shortcut }) => shortcut === event.key.toLowerCase())
    if (tool) takeTool(tool)
    const label = useDocumentStore.getState().document?.labels.find(({ id }) => String(id) === event.key)
    if (label) selectLabel(label.id)
  })
  return (
    <section className="tool-rail" aria-label="Tools">
      {TOOLS.map((tool) => (
        <IconButton
          key={tool.id}
          icon={tool.icon}
          label={tool.title}
          title={`${tool.title} (${tool.shortcut.toUpperCase()})`}
          aria-keyshortcuts={tool.shortcut}
          aria-pressed={tool === active}
          onClick={() => takeTool(tool)}
        />
      ))}
    </section>
  )
}
