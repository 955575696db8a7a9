import type { Reach } from '../document/document.ts'
import type { BackendChoice } from '../engines/choose.ts'
import type { Relaxation } from '../model/problem.ts'
import type { Rounding } from '../solve/engine.ts'
import type { Figures, Progress } from '../solve/result.ts'
import type { SolverChoice } from '../solve/settings.ts'

/** The options that `solve` and `segment` share. They follow the command's flags. */
export interface CommonOptions {
  /**
   * What a boundary between two labels costs: a name, or the L rows of a metric. Default `potts`.
   * Rows that are no metric reject the call with a MatrixError, which holds a repaired matrix.
   */
  potential?: 'potts' | 'linear' | `truncated:${number}` | 'color' | readonly ArrayLike<number>[]
  /** Boundary strength λ ≥ 0. */
  lambda?: number
  /** `euclidean`, the default, embeds the metric, with an error for some. `envelope` is exact for all, and slower. */
  relaxation?: Relaxation
  /** Douglas-Rachford, the fast primal-dual method, or Nesterov's, whose result also has `aPriori`. */
  solver?: SolverChoice
  /** Run the paper's iteration as printed, with no acceleration. */
  textbook?: boolean
  rounding?: Rounding
  /** Stop at this relative gap… */
  gap?: number
  /** …or at this count, with `converged: false`. */
  maxIterations?: number
  /** `gpu` accepts a software adapter, and never falls back. */
  backend?: BackendChoice
  /** Aborting it rejects the call. */
  signal?: AbortSignal
  onProgress?: (progress: Progress) => void
}

export interface SolveOptions extends CommonOptions {
  /** The cost of each label at each pixel, with the label as the last axis. Infinity forbids a label. */
  costs: Float32Array | ArrayLike<number>
  /** `[height, width]` or `[depth, height, width]`. */
  shape: readonly number[]
  /** How many labels there are. */
  labels: number
  /** A boundary weight g ≥ 0 for each pixel. Default 1. */
  weights?: Float32Array | ArrayLike<number>
}

/** Rows of grey, RGB or RGBA pixels, as in an ImageData. Fully transparent pixels have no data term. */
export interface Pixels {
  /** Bytes, or floats from 0 to 1. */
  readonly data: Uint8Array | Uint8ClampedArray | Float32Array
  readonly width: number
  readonly height: number
}

/** Give exactly one of `colors`, `labels`, `levels` and `probabilities`, or `scribbles` alone. */
export interface SegmentOptions extends CommonOptions {
  image: Pixels
  /** One label for each of these `#rrggbb` colours, in an array or separated by commas. */
  colors?: readonly string[] | string
  /** This many colours, chosen from the image. */
  labels?: number
  /** This many equally spaced grey levels. */
  levels?: number
  /**
   * A classifier's output, on any scale: a flat H×W×K array, or `data` with a `shape` whose channels are last or
   * first. The IDs are 1…K. A single channel is the probability of the foreground, which gets the ID 2.
   */
  probabilities?: ArrayLike<number> | { readonly data: ArrayLike<number>; readonly shape: ArrayLike<number> }
  /**
   * An ID for each pixel, with 0 for no stroke, or a picture of the strokes. Stroked pixels always get their label.
   * Without another source, the labels are learnt from the strokes and keep their IDs.
   */
  scribbles?: ArrayLike<number> | Pixels
  /** With `scribbles` alone: a stroke means the `object` under it, the default, or everything `similar`. */
  reach?: Reach
  /** Non-zero or true where the image is unknown: one value for each pixel, or a picture of the image's size. */
  mask?: ArrayLike<number> | readonly boolean[] | Pixels
  /** The mask marks the known pixels instead. */
  invertMask?: boolean
}

export interface SolveResult extends Figures {
  /** An index 0…L−1 for each pixel. */
  readonly labels: Uint8Array
  /** The relaxed solution u: the L shares of each pixel. */
  readonly relaxed: Float32Array
}

export interface SegmentResult extends Figures {
  /** A label's ID for each pixel, as the command writes them: 1…K, or those of the strokes that were learnt from. */
  readonly labels: Uint16Array
  /** The relaxed solution u: the K shares of each pixel, in the order of `legend`. */
  readonly relaxed: Float32Array
  /** Each label's ID and `#rrggbb` colour. */
  readonly legend: readonly { readonly id: number; readonly color: string }[]
  /**
   * With a mask: the image with each masked pixel in its label's colour, in the type and layout of `image`.
   * A grey image becomes RGB when a label has a hue.
   */
  readonly inpainted?: Pixels
}
