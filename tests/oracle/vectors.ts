export type Vector = ArrayLike<number>

export function sum(values: Vector): number {
  let total = 0
  for (let i = 0; i < values.length; i++) total += values[i]
  return total
}

export function dot(a: Vector, b: Vector): number {
  let total = 0
  for (let i = 0; i < a.length; i++) total += a[i] * b[i]
  return total
}

export function norm(values: Vector): number {
  return Math.sqrt(dot(values, values))
}

/** a + factor · b. */
export function addScaled(a: Vector, factor: number, b: Vector): number[] {
  const result: number[] = []
  for (let i = 0; i < a.length; i++) result.push(a[i] + factor * b[i])
  return result
}

/** Cuts a field into its pixels' values. */
export function chunks(values: Vector, size: number): number[][] {
  const result: number[][] = []
  for (let i = 0; i < values.length; i++) (result[Math.floor(i / size)] ??= []).push(values[i])
  return result
}

export function scaled(values: Vector, factor: number): number[] {
  return Array.from(values, (value) => value * factor)
}

/** from + share · (to − from). */
export function towards(from: Vector, to: Vector, share: number): number[] {
  return addScaled(from, share, addScaled(to, -1, from))
}
