/** Whether a key press belongs to a field or a menu, and so is no shortcut. */
export function isTyping({ target }: KeyboardEvent): boolean {
  return (
    target instanceof Element && target.closest('input[type=text], textarea, select, [role=menu]') !== null
  )
}
