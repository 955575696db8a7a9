import { EngineError, InputError } from '../../model/errors.ts'
import { MatrixError } from '../matrix-error.ts'
import type { OperationName, Results } from '../operations.ts'
import type { Progress } from '../types.ts'

export interface Request {
  readonly name: OperationName
  readonly options: Readonly<Record<string, unknown>>
  readonly wantsProgress: boolean
}

/** Cloning keeps only the built-in error classes, so ours travel by name. */
export type SentError =
  | { readonly kind: 'matrix'; readonly message: string; readonly repaired: number[][] }
  | { readonly kind: 'input' | 'engine'; readonly message: string }
  | { readonly kind: 'other'; readonly error: Error }

export type Reply =
  | { readonly type: 'started' }
  | { readonly type: 'progress'; readonly progress: Progress }
  | { readonly type: 'done'; readonly result: Results[OperationName] }
  | { readonly type: 'failed'; readonly error: SentError }

export function packError(error: unknown): SentError {
  if (error instanceof MatrixError)
    return { kind: 'matrix', message: error.message, repaired: error.repaired }
  if (error instanceof InputError) return { kind: 'input', message: error.message }
  if (error instanceof EngineError) return { kind: 'engine', message: error.message }
  return { kind: 'other', error: error instanceof Error ? error : new Error(String(error)) }
}

export function unpackError(sent: SentError): Error {
  if (sent.kind === 'other') return sent.error
  if (sent.kind === 'matrix') return new MatrixError(sent.message, sent.repaired)
  return sent.kind === 'input' ? new InputError(sent.message) : new EngineError(sent.message)
}
