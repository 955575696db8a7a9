import { decodeText, looksGarbled, splitCsv, type Delimiter } from './csv.ts'
import { encodeCsv } from './csv-write.ts'
import { hasSignature } from './bytes.ts'
import { MAX_MATRIX_BYTES } from './limits.ts'
import { isNumber, layoutOf, numberIn, type Layout } from './matrix-layout.ts'
import { unreadable } from './unreadable.ts'

export interface NamedMatrix {
  /** Square, but not yet checked to be a metric. */
  readonly rows: number[][]
  readonly names: string[] | null
}

/** The comma comes late, because beside another delimiter it is a decimal comma. */
const DELIMITERS: readonly Delimiter[] = ['\t', ';', ',', ' ']

function faultOf({ body, rowNames, columnNames }: Layout): string | null {
  for (const { line, cells } of body) {
    const bad = cells.findIndex((cell) => !isNumber(cell))
    if (bad < 0) continue
    const found = cells[bad] ? `"${cells[bad].slice(0, 40)}"` : 'an empty cell'
    const corner = line === body[0].line && bad === 0 && !rowNames && !columnNames
    const advice = corner ? '. If the first row and column are names, write "Label" there' : ''
    return `line ${line} has ${found} where number ${bad + 1} of its row should be${advice}`
  }
  const uneven = body.find(({ cells }) => cells.length !== body.length)
  if (!uneven) return null
  const rows = body.length === 1 ? 'only one row of numbers' : `${body.length} rows`
  return `the matrix must be square, but it has ${rows}, and line ${uneven.line} has ${uneven.cells.length} numbers`
}

function matrixOf({ body, rowNames, columnNames }: Layout): NamedMatrix {
  const rows = body.map(({ cells }) => cells.map((cell) => numberIn(cell) ?? NaN))
  const names = rowNames ?? columnNames
  // Sorting a sheet's rows leaves its columns in the old order.
  const order = rowNames?.map((name) => columnNames?.indexOf(name) ?? -1) ?? []
  const matched = !order.includes(-1) && new Set(order).size === rows.length
  return {
    rows: matched ? rows.map((row) => order.map((column) => row[column])) : rows,
    // A leading apostrophe only marks a cell as text.
    names: names && names.map((name) => name.replace(/^'/, '')),
  }
}

function numberCount({ body }: Layout): number {
  return body.reduce((count, { cells }) => count + cells.filter(isNumber).length, 0)
}

/** Reads a square matrix as spreadsheets, pandas and numpy write or print it. */
export function parseMatrix(bytes: Uint8Array, name: string): NamedMatrix {
  if (bytes.length > MAX_MATRIX_BYTES) {
    throw unreadable(name, `it is above the limit of ${MAX_MATRIX_BYTES / 1e6} MB for a matrix`)
  }
  if (hasSignature(bytes, 'PK\x03\x04') || hasSignature(bytes, '\xd0\xcf\x11\xe0')) {
    throw unreadable(name, 'it is a workbook or an archive, not text. Save the sheet as CSV')
  }
  const decoded = decodeText(bytes)
  const text = decoded.text.trimEnd()
  if (!text) throw unreadable(name, 'the file is empty')
  if (text.includes('\0')) throw unreadable(name, 'it is not a text file. Save the matrix as CSV')
  const printed = /^\s*\[\s*\[/.test(text)
  const plain = printed
    ? text.replaceAll(/\]\s*,?|\[|\n/g, (mark) => (mark.startsWith(']') ? '\n' : ' '))
    : text
  const layouts = DELIMITERS.flatMap((delimiter) => layoutOf(splitCsv(plain, delimiter)) ?? [])
  const sound = layouts.find((layout) => layout.body.length >= 2 && !faultOf(layout))
  if (!sound) {
    const [likeliest] = layouts.toSorted((a, b) => numberCount(b) - numberCount(a))
    throw unreadable(name, (likeliest && faultOf(likeliest)) ?? 'it holds no matrix of at least 2×2 numbers')
  }
  const matrix = matrixOf(sound)
  const garbled = decoded.guessed && matrix.names?.find(looksGarbled)
  if (garbled) {
    throw unreadable(
      name,
      `its text is in an unknown encoding, so one name reads "${garbled.slice(0, 40)}". Save it as CSV UTF-8`,
    )
  }
  return matrix
}

/** Cells copied from a spreadsheet, with null for an empty one. Null when any holds something else. */
export function parseBlock(text: string): (number | null)[][] | null {
  if (text.length > MAX_MATRIX_BYTES) return null
  const lines = text.replace(/\r?\n$/, '').split(/\r\n?|\n/)
  const cells = lines.map((line) => line.split('\t').map((cell) => cell.trim()))
  const numeric = cells.every((row) => row.every((cell) => cell === '' || isNumber(cell)))
  return numeric ? cells.map((row) => row.map(numberIn)) : null
}

/** With names across the top and down the side. `parseMatrix` gives back the same names and numbers. */
export function encodeMatrixCsv(
  rows: readonly (readonly number[])[],
  names: readonly string[],
): Uint8Array<ArrayBuffer> {
  const cells = names.map((name) => name.replace(/^'/, "''"))
  return encodeCsv([['Label', ...cells], ...rows.map((row, i) => [cells[i], ...row])])
}
