import type { Marks } from './marks.ts'

/** For each row, its number of runs and then the runs. Copying one array is far quicker than one for each row. */
export function packMarks({ rows }: Marks): Uint32Array {
  const words = new Uint32Array(rows.reduce((count, runs) => count + 1 + runs.length, 0))
  let at = 0
  for (const runs of rows) {
    words[at] = runs.length / 3
    words.set(runs, at + 1)
    at += 1 + runs.length
  }
  return words
}

/** Trusts its input. The rows are views of `words`. */
export function unpackMarks(words: Uint32Array, width: number): Marks {
  const rows: Uint32Array[] = []
  for (let at = 0; at < words.length; at += 1 + 3 * words[at])
    rows.push(words.subarray(at + 1, at + 1 + 3 * words[at]))
  return { width, height: rows.length, rows }
}
