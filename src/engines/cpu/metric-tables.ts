import { embeddedMetric } from '../../model/embedding/embedding.ts'
import { firstTwins } from '../../model/envelope.ts'
import { largestDistance, metricFrom, metricRows, type Metric } from '../../model/metric.ts'
import type { Problem } from '../../model/problem.ts'
import { Slot } from './protocol.ts'
import type { Space } from './space.ts'

function putFloats(space: Space, slot: Slot, values: ArrayLike<number>): void {
  space.heap.floats(space.allocate(slot, 4 * values.length), values.length).set(values)
}

function putDoubles(space: Space, slot: Slot, values: ArrayLike<number>): void {
  space.heap.doubles(space.allocate(slot, 8 * values.length), values.length).set(values)
}

function uploadEnvelope(space: Space, metric: Metric): void {
  const twins = firstTwins(metric)
  putDoubles(space, Slot.Distances, metric.distances)
  putFloats(
    space,
    Slot.PairDistances,
    metricRows(metric).flatMap((row, i) => row.slice(i + 1)),
  )
  space.set(Slot.LargestDistance, largestDistance(metric))
  space.allocate(Slot.Junctions, 8 * metric.labels ** (space.axes + 1))
  if (twins.every((twin, label) => twin === label)) space.release(Slot.Twins)
  else space.heap.bytes(space.allocate(Slot.Twins, twins.length), twins.length).set(twins)
}

/** Everything that the kernels need to know of the distances between labels. */
export function uploadMetric(space: Space, { embedding, labels, metric, relaxation }: Problem): void {
  const { matrix, scalar, rowSquares } = embedding
  space.set(Slot.Scalar, scalar ?? 1)
  putFloats(space, Slot.RowSquares, rowSquares)
  if (relaxation === 'envelope') uploadEnvelope(space, metric)
  else if (scalar !== null) {
    putDoubles(space, Slot.Squares, metricFrom(labels, (i, j) => (i === j ? 0 : 2 * scalar ** 2)).distances)
  } else {
    putDoubles(
      space,
      Slot.Squares,
      embeddedMetric(matrix, labels).distances.map((distance) => distance ** 2),
    )
    putFloats(space, Slot.Matrix, matrix)
    putDoubles(space, Slot.ExactMatrix, matrix)
  }
}
