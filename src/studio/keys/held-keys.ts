import { create } from 'zustand'
import { useWindowEvent } from '../controls/use-window-event.ts'
import { usePointer } from '../viewport/pointer-store.ts'
import { shortcutOf } from './use-shortcuts.ts'

interface HeldKeys {
  readonly pan: boolean
  readonly bare: boolean
}

const NONE: HeldKeys = { pan: false, bare: false }

export const useHeldKeys = create<HeldKeys>(() => NONE)

export function hold(key: keyof HeldKeys, isHeld: boolean): void {
  useHeldKeys.setState({ [key]: isHeld })
}

/** Over the image, space must not also press the button that was clicked last. */
function keepFromControl(event: KeyboardEvent): void {
  if (usePointer.getState().spot !== null) event.preventDefault()
}

export function useHeldKeyListeners(): void {
  useWindowEvent('keydown', (event) => {
    const key = shortcutOf(event)
    if (key === 'v') hold('bare', true)
    if (key !== ' ') return
    hold('pan', true)
    keepFromControl(event)
  })
  useWindowEvent('keyup', (event) => {
    if (event.key.toLowerCase() === 'v') hold('bare', false)
    if (event.key !== ' ' || !useHeldKeys.getState().pan) return
    hold('pan', false)
    keepFromControl(event)
  })
  // A key that is let go in another window sends nothing here.
  useWindowEvent('blur', () => useHeldKeys.setState(NONE))
}
