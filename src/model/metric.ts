/** The interaction potential: what one pixel of boundary between two labels costs, before λ. */
export interface Metric {
  readonly labels: number
  /** L × L, row-major. */
  readonly distances: Float64Array
}

export function metricFrom(labels: number, distance: (i: number, j: number) => number): Metric {
  const distances = new Float64Array(labels * labels)
  for (let i = 0; i < labels; i++) {
    for (let j = 0; j < labels; j++) distances[i * labels + j] = distance(i, j)
  }
  return { labels, distances }
}

export function metricRows({ labels, distances }: Metric): number[][] {
  return Array.from({ length: labels }, (_, i) =>
    Array.from(distances.subarray(i * labels, (i + 1) * labels)),
  )
}

export function largestDistance({ distances }: Metric): number {
  return distances.reduce((largest, distance) => Math.max(largest, distance), 0)
}

/** The one distance that all pairs share, or null when they differ. */
export function uniformDistance({ labels, distances }: Metric): number | null {
  const shared = distances[1]
  return distances.every((distance, at) => at % (labels + 1) === 0 || distance === shared) ? shared : null
}
