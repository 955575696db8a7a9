import type { Marks } from '../../document/marks.ts'

export interface Band {
  readonly top: number
  readonly bottom: number
}

/** Keeps the pixels of one upload small, even when every row has changed. */
const TALLEST_BAND = 128

/** Edits share untouched rows, so identity tells which have changed. With no `before`, those that hold marks. */
export function changedRows(before: Marks | null, after: Marks): Band[] {
  const bands: { top: number; bottom: number }[] = []
  after.rows.forEach((row, y) => {
    if (before ? row === before.rows[y] : row.length === 0) return
    const last = bands.at(-1)
    if (last?.bottom === y && y - last.top < TALLEST_BAND) last.bottom++
    else bands.push({ top: y, bottom: y + 1 })
  })
  return bands
}
