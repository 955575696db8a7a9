import { uniformDistance, type Metric } from '../metric.ts'
import { classicalScaling } from './classical-scaling.ts'
import { scalarEmbedding, type Embedding } from './embedding.ts'

export function embed(metric: Metric): Embedding {
  const shared = uniformDistance(metric)
  return shared === null ? classicalScaling(metric) : scalarEmbedding(metric.labels, shared * Math.SQRT1_2)
}
