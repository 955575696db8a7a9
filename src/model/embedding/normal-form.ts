import { largestDistance, metricFrom, metricRows, type Metric } from '../metric.ts'
import type { Embedding } from './embedding.ts'
import { embeddingOf, pickPoints, type Points } from './points.ts'

/** A metric without what must not sway a search: its scale, and labels at distance zero from an earlier one. */
export interface NormalForm {
  /** The largest distance of the original metric, which must be above zero. */
  readonly unit: number
  /** The first label of each group at distance zero. */
  readonly leaders: readonly number[]
  /** For each label, the place of its group in `leaders`. */
  readonly groups: readonly number[]
  /** Between the leaders. Rounded to float32, so that multiples of a metric lead a search down the same path. */
  readonly distinct: Metric
}

export function normalForm(metric: Metric): NormalForm {
  const unit = largestDistance(metric)
  const rows = metricRows(metric)
  const leaders: number[] = []
  const groups = rows.map((row, label) => {
    const group = leaders.findIndex((leader) => row[leader] === 0)
    return group >= 0 ? group : leaders.push(label) - 1
  })
  const distinct = metricFrom(leaders.length, (i, j) => Math.fround(rows[leaders[i]][leaders[j]] / unit))
  return { unit, leaders, groups, distinct }
}

/** Gives each label the point of its leader, at the scale of the original metric. */
export function restore(leaderPoints: Points, { unit, groups }: NormalForm, metric: Metric): Embedding {
  return embeddingOf(pickPoints(leaderPoints, groups), unit, metric)
}
