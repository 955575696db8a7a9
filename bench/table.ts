export type Row = Readonly<Record<string, string | number>>

/** Prints Markdown, with the first row's keys as the headings. */
export function printTable(title: string, rows: readonly Row[]): void {
  const headings = Object.keys(rows[0])
  const cells = [headings, ...rows.map((row) => headings.map((heading) => String(row[heading])))]
  const widths = headings.map((_, column) => Math.max(3, ...cells.map((line) => line[column].length)))
  const lines = cells
    .toSpliced(
      1,
      0,
      widths.map((width) => '-'.repeat(width)),
    )
    .map((line) => `| ${line.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`)
  console.log(`${title}\n\n${lines.join('\n')}\n`)
}

export function percent(share: number, digits: number = 2): string {
  return `${(100 * share).toFixed(digits)}%`
}

export function ratio(value: number, reference: number): string {
  return `${(value / reference).toFixed(1)}×`
}
