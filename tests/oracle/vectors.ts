export type Vector = ArrayLike<number>

export function sum(values: Vector): number {
  return Array.from(values).reduce((total, value) => total + value, 0)
}

export function dot(a: Vector, b: Vector): number {
  return sum(Array.from(a, (value, i) => value * b[i]))
}

export function norm(values: Vector): number {
  return Math.sqrt(dot(values, values))
}

/** a + factor · b. */
export function addScaled(a: Vector, factor: number, b: Vector): number[] {
  return Array.from(a, (value, i) => value + factor * b[i])
}

/** Cuts a field into its pixels' values. */
export function chunks(values: Vector, size: number): number[][] {
  const all = Array.from(values)
  return Array.from({ length: all.length / size }, (_, i) => all.slice(i * size, (i + 1) * size))
}
