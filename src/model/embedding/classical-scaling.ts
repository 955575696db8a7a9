import { EigenvalueDecomposition, Matrix } from 'ml-matrix'
import { metricFrom, metricRows, type Metric } from '../metric.ts'
import { embeddedMetric, scalarEmbedding, type Embedding } from './embedding.ts'

/** Eigenvalues this far below the largest are rounding noise, and give no dimension. */
const NEGLIGIBLE_EIGENVALUE = 1e-12

/** −½ C D C: the inner products of centred points with the squared distances D. */
export function centredGram({ labels, distances: squares }: Metric): Metric {
  const means = metricRows({ labels, distances: squares }).map((row) => row.reduce((a, b) => a + b) / labels)
  const mean = means.reduce((a, b) => a + b) / labels
  return metricFrom(labels, (i, j) => (means[i] + means[j] - mean - squares[i * labels + j]) / 2)
}

/** Places points at the distances of `shown`, as far as that is possible, and measures them against `metric`. */
export function classicalScaling(metric: Metric, shown: Metric = metric): Embedding {
  const { labels } = metric
  const gram = centredGram({ labels, distances: shown.distances.map((distance) => distance ** 2) })
  const { realEigenvalues: values, eigenvectorMatrix: vectors } = new EigenvalueDecomposition(
    new Matrix(metricRows(gram)),
    { assumeSymmetric: true },
  )
  const floor = Math.max(...values, 0) * NEGLIGIBLE_EIGENVALUE
  const axes = [...values.keys()].filter((k) => values[k] > floor).toSorted((a, b) => values[b] - values[a])
  if (axes.length === 0) return scalarEmbedding(labels, 0)
  const matrix = Float64Array.from(
    axes.flatMap((k) => vectors.getColumn(k).map((x) => x * Math.sqrt(values[k]))),
  )
  const error = embeddedMetric(matrix, labels).distances.reduce(
    (largest, distance, at) => Math.max(largest, Math.abs(distance - metric.distances[at])),
    0,
  )
  return {
    dimensions: axes.length,
    matrix,
    rowSquares: Float64Array.from(axes, (k) => values[k]),
    scalar: null,
    error,
  }
}
