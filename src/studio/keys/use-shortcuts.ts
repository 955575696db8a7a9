import { useWindowEvent } from '../controls/use-window-event.ts'
import { isTyping } from '../tools/is-typing.ts'

/** The key in lower case, or null when the press is meant for a field, a control or the browser. */
export function shortcutOf(event: KeyboardEvent): string | null {
  if (event.defaultPrevented || event.metaKey || isTyping(event)) return null
  // Many keyboards need AltGr, which reads as Ctrl and Alt, or Option to type a bracket.
  const isComposed = event.altKey && (event.key === '[' || event.key === ']')
  return (event.ctrlKey || event.altKey) && !isComposed ? null : event.key.toLowerCase()
}

/** Binds single keys, named in lower case. */
export function useShortcuts(actions: Readonly<Partial<Record<string, () => void>>>): void {
  useWindowEvent('keydown', (event) => {
    const key = shortcutOf(event)
    if (key !== null) actions[key]?.()
  })
}
