import { InputError } from '../model/errors.ts'
import { didYouMean, listed, shown } from './wording.ts'

/** A wrong call: an option is unknown or missing, or has a value that no input could make right. */
export class OptionError extends InputError {}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value)
}

/** Reads options that may hold anything. A reader gives undefined for an option that is not set. */
export class OptionReader {
  readonly #values: Readonly<Record<string, unknown>>
  /** What messages call an option: its key in the library, its flag in the command. */
  readonly nameOf: (key: string) => string

  constructor(values: Readonly<Record<string, unknown>>, nameOf: (key: string) => string) {
    this.#values = values
    this.nameOf = nameOf
  }

  /** The single argument of a library function. */
  static ofCall(caller: string, options: unknown, keys: readonly string[]): OptionReader {
    if (!isRecord(options))
      throw new OptionError(`${caller} takes an object of options, not ${shown(options)}.`)
    const stray = Object.keys(options).find((key) => !keys.includes(key))
    if (stray !== undefined) {
      throw new OptionError(`${caller} has no option ${shown(stray)}.${didYouMean(stray, keys)}`)
    }
    return new OptionReader(options, (key) => `"${key}"`)
  }

  raw(key: string): unknown {
    return this.#values[key] ?? undefined
  }

  /** Refuses an option's value, or its absence. */
  refuse(key: string, rule: string, advice = ''): never {
    const value = this.raw(key)
    const fault =
      value === undefined ? `is missing: it must be ${rule}` : `must be ${rule}, not ${shown(value)}`
    throw new OptionError(`${this.nameOf(key)} ${fault}.${advice}`)
  }

  checked<T>(key: string, rule: string, accepts: (value: unknown) => value is T): T | undefined {
    const value = this.raw(key)
    return value === undefined || accepts(value) ? value : this.refuse(key, rule)
  }

  /** Runs a parser whose complaints are about this option. */
  parsing<T>(key: string, parse: () => T): T {
    try {
      return parse()
    } catch (error) {
      throw error instanceof InputError ? new OptionError(`${this.nameOf(key)}: ${error.message}`) : error
    }
  }

  text(key: string): string | undefined {
    return this.checked(key, 'text', (value) => typeof value === 'string')
  }

  boolean(key: string): boolean | undefined {
    return this.checked(key, 'true or false', (value) => typeof value === 'boolean')
  }

  nonNegative(key: string): number | undefined {
    const accepts = (value: unknown): value is number =>
      typeof value === 'number' && value >= 0 && value < Infinity
    return this.checked(key, 'a finite number of at least 0', accepts)
  }

  integer(key: string, least: number, most = Infinity): number | undefined {
    const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`
    const accepts = (value: unknown): value is number =>
      typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most
    return this.checked(key, `a whole number ${range}`, accepts)
  }

  choice<T extends string>(key: string, choices: readonly T[]): T | undefined {
    const value = this.raw(key)
    const chosen = choices.find((choice) => choice === value)
    if (value === undefined || chosen !== undefined) return chosen
    return this.refuse(
      key,
      listed(choices, 'or'),
      typeof value === 'string' ? didYouMean(value, choices) : '',
    )
  }
}
