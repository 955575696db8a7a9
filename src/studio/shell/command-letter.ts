/** The letter pressed with Ctrl or Cmd, in lower case. Layouts without Latin letters go by the key's place. */
export function commandLetter({ ctrlKey, metaKey, altKey, key, code }: KeyboardEvent): string | null {
  if (!(ctrlKey || metaKey) || altKey) return null
  return (/^\P{ASCII}$/u.test(key) ? code.replace('Key', '') : key).toLowerCase()
}
