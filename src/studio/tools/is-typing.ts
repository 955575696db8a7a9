const WITHOUT_TEXT = ['button', 'checkbox', 'color', 'file', 'radio', 'range'].map((type) => `[type=${type}]`)
const TAKES_KEYS = `input:not(${WITHOUT_TEXT.join()}), textarea, select, [contenteditable], dialog, [role=dialog], [role=menu]`

/** Whether a key press belongs to a field, a menu or a dialog, and so is no shortcut. */
export function isTyping({ target }: KeyboardEvent): boolean {
  return target instanceof Element && target.closest(TAKES_KEYS) !== null
}
