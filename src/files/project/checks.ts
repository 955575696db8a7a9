/** What is wrong with stored work. The message completes "the project is damaged: …". */
export class Fault extends Error {}

/** Gives a checked copy of the value at `path` in the manifest, or throws a Fault. */
export type Check<T> = (value: unknown, path: string) => T

function rule<T>(wanted: string, accepts: (value: unknown) => boolean): Check<T> {
  return (value, path) => {
    if (!accepts(value)) throw new Fault(`${path || 'its manifest'} must be ${wanted}`)
    return value as T
  }
}

function numberRule(wanted: string, accepts: (value: number) => boolean): Check<number> {
  return rule(wanted, (value) => typeof value === 'number' && Number.isFinite(value) && accepts(value))
}

export const text = rule<string>('text', (value) => typeof value === 'string')
export const flag = rule<boolean>('true or false', (value) => typeof value === 'boolean')
export const finite = numberRule('a number', () => true)
export const notNegative = numberRule('a number of at least 0', (value) => value >= 0)
export const positive = numberRule('a number above 0', (value) => value > 0)
/** With room for the rounding of a mean. */
export const fraction = numberRule('a number from 0 to 1', (value) => Math.abs(value - 0.5) <= 0.501)

export function whole(min: number, max: number): Check<number> {
  return numberRule(
    `a whole number from ${min} to ${max}`,
    (value) => Number.isInteger(value) && value >= min && value <= max,
  )
}

export function oneOf<const T extends string | number>(...options: T[]): Check<T> {
  return rule(options.map((option) => JSON.stringify(option)).join(' or '), (value) =>
    options.includes(value as T),
  )
}

export function orNull<T>(check: Check<T>): Check<T | null> {
  return (value, path) => (value === null ? null : check(value, path))
}

export function list<T>(item: Check<T>, min: number, max = min): Check<readonly T[]> {
  const array = rule<unknown[]>(
    `a list of ${min === max ? min : `${min} to ${max}`} entries`,
    (value) => Array.isArray(value) && value.length >= min && value.length <= max,
  )
  return (value, path) => array(value, path).map((entry, index) => item(entry, `${path}[${index}]`))
}

const object = rule<Record<string, unknown>>(
  'an object',
  (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
)

/** Other fields are left out. */
export function fields<T extends object>(checks: { [Key in keyof T]: Check<T[Key]> }): Check<T> {
  return (value, path) => {
    const given = object(value, path)
    const entries = Object.entries<Check<unknown>>(checks).map(([key, check]) => [
      key,
      check(given[key], path ? `${path}.${key}` : key),
    ])
    return Object.fromEntries(entries) as T
  }
}
