import { Matrix } from 'ml-matrix'
import { metricRows, type Metric } from '../metric.ts'
import { leadingEigenpairs, pointsFrom, type Points } from './points.ts'

/** Factorises −½ C D C without its negative part: exact for a Euclidean metric, and too far apart for any other. */
export function classicalScaling({ labels, distances }: Metric): Points {
  const squares = metricRows({ labels, distances: distances.map((distance) => distance * distance) })
  const means = squares.map((row) => row.reduce((a, b) => a + b) / labels)
  const mean = means.reduce((a, b) => a + b) / labels
  const gram = squares.map((row, i) => row.map((square, j) => (means[i] + means[j] - mean - square) / 2))
  const axes = leadingEigenpairs(new Matrix(gram))
  return pointsFrom(labels, axes.length, (label, k) => axes[k].vector[label] * Math.sqrt(axes[k].value))
}
