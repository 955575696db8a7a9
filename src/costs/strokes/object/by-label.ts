/** For each label, one value for each region. */
export type ByLabel = readonly Float32Array[]

export function sumOf(byLabel: ByLabel): Float32Array {
  return byLabel[0].map((_, region) => byLabel.reduce((sum, values) => sum + values[region], 0))
}

/** Scales the labels' values to sum to 1 in each region. */
export function normalized(byLabel: ByLabel): ByLabel {
  const totals = sumOf(byLabel)
  return byLabel.map((values) =>
    values.map((value, region) => (totals[region] > 0 ? value / totals[region] : 1 / byLabel.length)),
  )
}
