import { InputError } from '../model/errors.ts'

/** `cause` completes the sentence: "the file is empty". */
export function unreadable(name: string, cause: string): InputError {
  return new InputError(`Cannot read "${name}": ${cause}.`)
}
