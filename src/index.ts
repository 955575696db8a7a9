export { MatrixError } from './api/matrix.ts'
export { segment } from './api/segment.ts'
export { solve } from './api/solve.ts'
export type {
  CommonOptions,
  Pixels,
  SegmentOptions,
  SegmentResult,
  SolveOptions,
  SolveResult,
} from './api/types.ts'
export type { Reach } from './document/document.ts'
export { EngineError, InputError } from './model/errors.ts'
export type { APrioriBound, Figures, Progress } from './solve/result.ts'
