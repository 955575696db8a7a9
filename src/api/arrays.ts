import type { OptionReader } from './option-reader.ts'

/** "Float32Array" and the like. Unlike `instanceof`, it also knows arrays from another frame or context. */
export function typedArrayKind(value: unknown): string | null {
  return ArrayBuffer.isView(value) ? String(Reflect.get(value, Symbol.toStringTag)) : null
}

export function isNumberList(value: unknown): value is ArrayLike<number> {
  if (Array.isArray(value)) return value.findIndex((item) => typeof item !== 'number') < 0
  return /^(Float|Int|Uint)/.test(typedArrayKind(value) ?? '')
}

export const FLOATS_RULE = 'a Float32Array or another flat array of numbers'

export function readFloats(options: OptionReader, key: string): Float32Array | undefined {
  const values = options.checked(key, FLOATS_RULE, isNumberList)
  return values === undefined || values instanceof Float32Array ? values : new Float32Array(values)
}
