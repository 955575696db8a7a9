import type { Document } from '../../document/document.ts'
import type { BackendChoice } from '../../engines/choose.ts'
import type { Backend } from '../../solve/engine.ts'
import type { Progress, Solution } from '../../solve/result.ts'

/** `waiting`: the document lacks something that the user has yet to give, such as strokes. */
export type SolverState = 'starting' | 'waiting' | 'solving' | 'paused' | 'solved' | 'failed'

export interface EngineInfo {
  readonly backend: Backend
  readonly description: string
  /** Why the CPU runs, when the user did not ask for it. */
  readonly notice: string | null
}

/** They cover the whole image, but may have fewer pixels than it while it is being solved. */
export interface Pictures {
  readonly relaxed: ImageBitmap
  readonly labels: ImageBitmap
}

export interface SessionEvents {
  onEngine(engine: EngineInfo): void
  onState(revision: number, state: SolverState, error: string | null): void
  /** Each revision gets its whole curve, in batches. After a restart the iterations count from 0 again. */
  onProgress(revision: number, points: readonly Progress[]): void
  /** The receiver owns the bitmaps. */
  onPictures(revision: number, pictures: Pictures): void
  /** The final result, or a snapshot while paused. */
  onResult(revision: number, solution: Solution): void
}

/** The large parts of a document. The worker keeps them, and so whatever is cached for these objects. */
export type Bulk = Pick<Document, 'image' | 'probabilities'>

/** From the page to the worker. */
export type Command =
  | { readonly kind: 'start'; readonly backend: BackendChoice }
  | {
      readonly kind: 'submit'
      readonly revision: number
      readonly edits: Omit<Document, keyof Bulk>
      /** Only what differs from the last submission. */
      readonly bulk: Partial<Bulk>
    }
  | { readonly kind: 'pause' | 'resume' | 'step' | 'restart' }
  | { readonly kind: 'probe'; readonly ticket: number; readonly pixel: number }
  | { readonly kind: 'unsure'; readonly ticket: number }

/** From the worker to the page. */
export type Report =
  | { readonly kind: 'engine'; readonly engine: EngineInfo }
  | {
      readonly kind: 'state'
      readonly revision: number
      readonly state: SolverState
      readonly error: string | null
    }
  | { readonly kind: 'progress'; readonly revision: number; readonly points: readonly Progress[] }
  | { readonly kind: 'pictures'; readonly revision: number; readonly pictures: Pictures }
  | { readonly kind: 'result'; readonly revision: number; readonly solution: Solution }
  | { readonly kind: 'probe'; readonly ticket: number; readonly shares: Float32Array | null }
  | { readonly kind: 'unsure'; readonly ticket: number; readonly picture: ImageBitmap | null }

export function closePictures({ relaxed, labels }: Pictures): void {
  relaxed.close()
  labels.close()
}
