import type { CsvRow } from './csv.ts'

export interface Layout {
  readonly body: readonly CsvRow[]
  readonly columnNames: readonly string[] | null
  readonly rowNames: readonly string[] | null
}

export function numberIn(cell: string): number | null {
  const text = cell.replace('−', '-').replaceAll(/[！-～]/g, (wide) => wide.normalize('NFKC'))
  if (/^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i.test(text)) return Number(text.replace(',', '.'))
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity
  return /^nan$/i.test(text) ? NaN : null
}

export function isNumber(cell: string): boolean {
  return numberIn(cell) !== null
}

/** A colour such as #ff8800 and a spreadsheet's error such as #DIV/0! begin no comment. */
function isComment(cell: string): boolean {
  return cell.startsWith('#') && !/^#([\da-f]{6}|[a-z/0]+[!?]|n\/a)$/i.test(cell)
}

function holdsNumbers({ cells }: CsvRow): boolean {
  return cells.filter(isNumber).length >= 2 && !isComment(cells[0])
}

/** 0, 1, 2, … or 1, 2, 3, …: how pandas and people number rows and columns. */
function isNumbering(cells: readonly string[]): boolean {
  return [0, 1].some((first) => cells.every((cell, at) => cell === String(first + at)))
}

function firstCells(rows: readonly CsvRow[]): string[] {
  return rows.map(({ cells }) => cells[0])
}

function dropColumns(rows: readonly CsvRow[], count: number): CsvRow[] {
  return rows.map(({ line, cells }) => ({ line, cells: cells.slice(count) }))
}

/** A symmetric matrix with a spoilt first cell also repeats its top row down its side, but those are no names. */
function areNames(corner: string, across: readonly string[]): boolean {
  if (isNumber(corner)) return false
  if (!across.every(isNumber) || /^(label|id|class|name)s?$/i.test(corner)) return true
  const areIds = across.every((cell) => /^\d+$/.test(cell)) && new Set(across).size === across.length
  return areIds && !/\d|^(#.+|n\/?a|null|none|[-–—?])$/i.test(corner)
}

function hasZeroDiagonal(rows: readonly CsvRow[]): boolean {
  return rows.every(({ cells }, at) => numberIn(cells[at] ?? '') === 0)
}

/** The first cell of text to the right of each row's numbers. Null unless there is some, and only text. */
function remarksOf(rows: readonly CsvRow[]): string[] | null {
  const beyond = rows.map(({ cells }) => cells.slice(rows.length))
  const all = beyond.flat()
  return all.length > 0 && !all.some(isNumber) ? beyond.map((cells) => cells[0] ?? '') : null
}

/** The same names across the top and down the side, and nothing else. Then names may look like anything. */
function exactFrame([top, ...rest]: readonly CsvRow[]): Layout | null {
  if (rest.length < 2 || !areNames(top.cells[0], top.cells.slice(1))) return null
  const names = firstCells(rest)
  if (top.cells.slice(1).join('\n') !== names.join('\n')) return null
  return { body: dropColumns(rest, 1), rowNames: names, columnNames: names }
}

/** Tells the numbers from the title above them, the notes below them and the names around them. */
export function layoutOf(table: readonly CsvRow[]): Layout | null {
  const exact = exactFrame(table)
  const start = table.findIndex(holdsNumbers)
  if (exact || start < 0) return exact
  const block = table.slice(start, table.findLastIndex(holdsNumbers) + 1)
  const margin = block.reduce((least, { cells }) => Math.min(least, cells.findIndex(Boolean)), Infinity)
  let body = dropColumns(block, margin)
  let heading = start > 0 ? table[start - 1].cells : []

  // Names may be numbers too. Then they repeat down the side of an empty corner, or make one row too many.
  const [top, ...rest] = body
  const [corner, ...across] = top.cells
  const framed =
    areNames(corner, across) && rest.length > 0 && across.join('\n') === firstCells(rest).join('\n')
  if (framed || (isNumbering(top.cells) && rest.length === top.cells.length && hasZeroDiagonal(rest)))
    [heading, body] = [top.cells, rest]

  const side = firstCells(body)
  const numbered = isNumbering(side) && body.every(({ cells }) => cells.length === body.length + 1)
  const named = framed || numbered || 2 * side.filter((cell) => cell && !isNumber(cell)).length > side.length
  if (named) body = dropColumns(body, 1)
  const remarks = remarksOf(body)
  if (remarks) {
    heading = heading.slice(0, margin + Number(named) + body.length)
    body = body.map(({ line, cells }) => ({ line, cells: cells.slice(0, body.length) }))
  }
  // numpy.savetxt writes its header as a comment.
  const columnNames = heading.slice(-body.length).map((cell) => cell.replace(/^# /, ''))
  const headed = columnNames.length === body.length && columnNames.every(Boolean)
  const namesOnRight = headed && remarks && columnNames.every((name) => remarks.includes(name))
  return {
    body,
    rowNames: named ? side : namesOnRight ? remarks : null,
    // A title that happens to have enough words is no row of names.
    columnNames:
      headed && heading.filter(Boolean).length <= body.length + Number(named || heading[0] === '#')
        ? columnNames
        : null,
  }
}
