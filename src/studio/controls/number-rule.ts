import { InputError } from '../../model/errors.ts'

export interface NumberRule {
  /** Completes "… must be". */
  readonly wanted: string
  accepts(value: number): boolean
}

export const NOT_NEGATIVE: NumberRule = { wanted: 'a number of at least 0', accepts: (value) => value >= 0 }
export const POSITIVE: NumberRule = { wanted: 'a number above 0', accepts: (value) => value > 0 }

export function wholeNumber(min: number, max: number): NumberRule {
  return {
    wanted: `a whole number from ${min} to ${max}`,
    accepts: (value) => Number.isInteger(value) && value >= min && value <= max,
  }
}

/** Takes a decimal comma too, unless it could be a thousands separator. */
export function parseNumber(text: string, rule: NumberRule, name: string): number {
  const digits = text.trim()
  const value = digits === '' || /^[1-9]\d{0,2},\d{3}$/.test(digits) ? NaN : Number(digits.replace(',', '.'))
  if (Number.isFinite(value) && rule.accepts(value)) return value
  throw new InputError(`${name} must be ${rule.wanted}, not "${digits}".`)
}
