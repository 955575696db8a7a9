/** A spreadsheet runs a cell that starts with one of these, also after blanks. Full-width forms count in East Asia. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/
/** Some spreadsheets split at semicolons or tabs, and most readers trim blanks. */
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$/

function cellOf(value: string | number): string {
  if (typeof value === 'number') return Number.isFinite(value) ? String(value) : ''
  const text = FORMULA.test(value) ? `'${value}` : value
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

/**
 * RFC 4180 in UTF-8, with the byte order mark by which Excel knows that. Text that a spreadsheet would take
 * for a formula gets an apostrophe in front. A number that is not finite leaves its cell empty.
 */
export function encodeCsv(rows: readonly (readonly (string | number)[])[]): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`\uFEFF${rows.map((row) => `${row.map(cellOf).join(',')}\r\n`).join('')}`)
}
