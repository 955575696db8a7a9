import { hasSignature } from './bytes.ts'

export interface CsvRow {
  /** Counted from 1, as in an editor. */
  readonly line: number
  readonly cells: readonly string[]
}

/** A space stands for any run of blanks. */
export type Delimiter = '\t' | ';' | ',' | ' '

/** UTF-8 or UTF-16, with or without a byte order mark; else what Excel writes on Windows. */
export function decodeText(bytes: Uint8Array): string {
  if (hasSignature(bytes, '\xff\xfe') || bytes[1] === 0) return new TextDecoder('utf-16le').decode(bytes)
  if (hasSignature(bytes, '\xfe\xff') || bytes[0] === 0) return new TextDecoder('utf-16be').decode(bytes)
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    return new TextDecoder('windows-1252').decode(bytes)
  }
}

/** The rows that are not blank, with their cells unquoted and trimmed, and without blank cells at the end. */
export function splitCsv(text: string, delimiter: Delimiter): CsvRow[] {
  const blanks = delimiter === ' '
  const rows: CsvRow[] = []
  let cells: string[] = []
  let [cell, quoted, blank, line] = ['', false, true, 1]
  const source = `${text.replaceAll(/\r\n?/g, '\n')}\n`
  for (let at = 0; at < source.length; at++) {
    const character = source[at]
    if (character === '"' && (quoted || blank)) {
      if (quoted && source[at + 1] === '"') cell += source[at++]
      else quoted = !quoted
    } else if (!quoted && (character === '\n' || character === delimiter || (blanks && character === '\t'))) {
      if (!(blanks && blank)) cells.push(cell.trim())
      cell = ''
      blank = true
    } else {
      cell += character
      blank &&= character === ' '
    }
    if (character !== '\n') continue
    if (!quoted) {
      const length = cells.findLastIndex(Boolean) + 1
      if (length > 0) rows.push({ line, cells: cells.slice(0, length) })
      cells = []
    }
    line++
  }
  return rows
}
