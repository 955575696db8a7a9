/** A few numbers for each region, row by row. */
export interface Table {
  readonly columns: number
  readonly values: Float32Array
}

export function emptyTable(rows: number, columns: number): Table {
  return { columns, values: new Float32Array(rows * columns) }
}

/** Puts tables side by side, each times one factor or one for each column. */
export function joined(...parts: readonly (readonly [Table, number | readonly number[]])[]): Table {
  const rows = parts[0][0].values.length / parts[0][0].columns
  const result = emptyTable(
    rows,
    parts.reduce((sum, [{ columns }]) => sum + columns, 0),
  )
  let column = 0
  for (const [{ columns, values }, factors] of parts) {
    for (let own = 0; own < columns; own++, column++) {
      const factor = typeof factors === 'number' ? factors : factors[own]
      for (let row = 0; row < rows; row++)
        result.values[row * result.columns + column] = factor * values[row * columns + own]
    }
  }
  return result
}

/** The squared distance between two rows. It stops early, with too small a sum, once that passes `enough`. */
export function squaredDistance(
  { columns, values }: Table,
  a: number,
  b: number,
  enough: number = Infinity,
): number {
  let sum = 0
  for (let first = a * columns, second = b * columns, end = first + columns; first < end && sum <= enough;) {
    const difference = values[first++] - values[second++]
    sum += difference * difference
  }
  return sum
}

export function meanOf(values: Float32Array): number {
  return values.reduce((sum, value) => sum + value, 0) / Math.max(values.length, 1)
}

/** In units of their mean, so that nothing depends on the image's contrast. */
export function relative(values: Float32Array): Float32Array {
  const mean = meanOf(values)
  return values.map((value) => (mean > 0 ? value / mean : 0))
}
