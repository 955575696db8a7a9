import type { Document } from '../../document/document.ts'
import type { Image } from '../../document/image.ts'
import type { BackendChoice } from '../../engines/choose.ts'
import type { Backend } from '../../solve/engine.ts'
import type { Progress, Solution } from '../../solve/result.ts'

export type SolverState = 'starting' | 'solving' | 'paused' | 'solved' | 'failed'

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

/** From the page to the worker. */
export type Command =
  | { readonly kind: 'start'; readonly backend: BackendChoice }
  | {
      readonly kind: 'submit'
      readonly revision: number
      readonly edits: Omit<Document, 'image'>
      /** Null when it is the one sent last. */
      readonly image: Image | null
    }
  | { readonly kind: 'pause' | 'resume' | 'step' | 'restart' }
  | { readonly kind: 'probe'; readonly ticket: number; readonly pixel: number }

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

export function closePictures({ relaxed, labels }: Pictures): void {
  relaxed.close()
  labels.close()
}
