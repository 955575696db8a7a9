import { OPERATIONS, readerFor, type OperationName, type Results } from './operations.ts'
import type { SegmentOptions, SegmentResult, SolveOptions, SolveResult } from './types.ts'
import { runInWorker } from './worker/client.ts'

async function call<Name extends OperationName>(name: Name, options: unknown): Promise<Results[Name]> {
  const reader = readerFor(name, options)
  const onPageThread = 'window' in globalThis && typeof Worker === 'function'
  const result = onPageThread ? await runInWorker(name, reader) : null
  return result ?? OPERATIONS[name].run(reader)
}

/** Labels a cost volume, and bounds how far the result is from the best possible. */
export function solve(options: SolveOptions): Promise<SolveResult> {
  return call('solve', options)
}

/** Labels an image's pixels, as `partita segment` does for a file. */
export function segment(options: SegmentOptions): Promise<SegmentResult> {
  return call('segment', options)
}
