/** Points of `dimensions` numbers each, one after the other. */
export interface Points {
  readonly values: Float32Array
  readonly dimensions: number
}

export interface Gaussian {
  readonly mean: Float64Array
  /** The lower triangle of a square matrix. */
  readonly covariance: Float64Array
}

export function fitGaussian({ values, dimensions }: Points, members: ArrayLike<number>): Gaussian {
  const mean = new Float64Array(dimensions)
  const covariance = new Float64Array(dimensions * dimensions)
  const offset = new Float64Array(dimensions)
  const share = 1 / members.length
  for (let member = 0; member < members.length; member++) {
    for (let i = 0; i < dimensions; i++) mean[i] += share * values[members[member] * dimensions + i]
  }
  for (let member = 0; member < members.length; member++) {
    for (let i = 0; i < dimensions; i++) {
      offset[i] = values[members[member] * dimensions + i] - mean[i]
      const scaled = share * offset[i]
      for (let j = 0; j <= i; j++) covariance[i * dimensions + j] += scaled * offset[j]
    }
  }
  return { mean, covariance }
}

/** The Cholesky factor of the covariance, with `ridge` added to its diagonal. */
export function factorOf({ mean: { length }, covariance }: Gaussian, ridge: number): Float64Array {
  const factor = new Float64Array(covariance.length)
  for (let i = 0; i < length; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = covariance[i * length + j]
      for (let k = 0; k < j; k++) rest -= factor[i * length + k] * factor[j * length + k]
      factor[i * length + j] = i === j ? Math.sqrt(Math.max(rest, 0) + ridge) : rest / factor[j * length + j]
    }
  }
  return factor
}

/** Solves factor × x = vector, in place. */
export function divideBy(factor: Float64Array, vector: Float64Array | Float32Array): void {
  const { length } = vector
  for (let i = 0; i < length; i++) {
    let rest = vector[i]
    for (let j = 0; j < i; j++) rest -= factor[i * length + j] * vector[j]
    vector[i] = rest / factor[i * length + i]
  }
}

/** points × labels: −log of each Gaussian's density, up to a constant. */
export function gaussianCosts(points: Points, gaussians: readonly Gaussian[], ridge: number): Float32Array {
  const { values, dimensions } = points
  const count = values.length / dimensions
  const costs = new Float32Array(count * gaussians.length)
  const offset = new Float64Array(dimensions)
  gaussians.forEach((gaussian, label) => {
    const { mean } = gaussian
    const factor = factorOf(gaussian, ridge)
    const logVolume = mean.reduce((sum, _, i) => sum + Math.log(factor[i * dimensions + i]), 0)
    for (let point = 0; point < count; point++) {
      for (let i = 0; i < dimensions; i++) offset[i] = values[point * dimensions + i] - mean[i]
      divideBy(factor, offset)
      let squares = 0
      for (let i = 0; i < dimensions; i++) squares += offset[i] * offset[i]
      costs[point * gaussians.length + label] = logVolume + squares / 2
    }
  })
  return costs
}
