export { segment, solve } from './api/library.ts'
export { MatrixError } from './api/matrix-error.ts'
export type {
  APrioriBound,
  CommonOptions,
  Figures,
  Pixels,
  Progress,
  Reach,
  SegmentOptions,
  SegmentResult,
  SolveOptions,
  SolveResult,
} from './api/types.ts'
export { EngineError, InputError } from './model/errors.ts'
