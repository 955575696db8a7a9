import { OptionReader } from './option-reader.ts'
import { SEGMENT_KEYS, segmentHere } from './segment.ts'
import { SOLVE_KEYS, solveHere } from './solve.ts'
import type { SegmentResult, SolveResult } from './types.ts'

export interface Results {
  solve: SolveResult
  segment: SegmentResult
}

export type OperationName = keyof Results

interface Operation<Result> {
  readonly keys: readonly string[]
  /** Does the work on the calling thread. */
  run(options: OptionReader): Promise<Result>
}

export const OPERATIONS: { readonly [Name in OperationName]: Operation<Results[Name]> } = {
  solve: { keys: SOLVE_KEYS, run: solveHere },
  segment: { keys: SEGMENT_KEYS, run: segmentHere },
}

export function readerFor(name: OperationName, options: unknown): OptionReader {
  return OptionReader.ofCall(name, options, OPERATIONS[name].keys)
}
