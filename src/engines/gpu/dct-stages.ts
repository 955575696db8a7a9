import { pixelCount } from '../../model/grid.ts'
import { planDct, type DctPlan } from '../dct-plan.ts'

/** What a stage does to its input. See dct/line.wgsl. */
export const READS = {
  READ_PLAIN: 0,
  /** Starts a DCT, and turns the Fourier terms of the previous axis into cosine terms. */
  READ_SAMPLES: 1,
  /** Starts an inverse DCT. */
  READ_COSINES: 2,
  /** Ends the DCT of the last axis, divides by the system's eigenvalues, and starts the inverse. */
  READ_SOLVED: 3,
} as const

/** What a stage does to its output. */
export const WRITES = {
  WRITE_PLAIN: 0,
  /** Between Bluestein's two FFTs. */
  WRITE_FILTERED: 1,
  WRITE_FOURIER: 2,
  /** Ends an inverse DCT. */
  WRITE_SAMPLES: 3,
} as const

/** One dispatch. */
export interface DctStage {
  readonly radix: number
  readonly items: number
  /** Compiled in, which leaves the many stages that only pass terms on very light. */
  readonly ends: { readonly READS: number; readonly WRITES: number }
  /** The struct `Stage` of dct/stage.wgsl. */
  readonly parameters: Uint32Array<ArrayBuffer>
}

export interface DctSchedule {
  /** The complex numbers of every axis's plan. */
  readonly tables: Float32Array<ArrayBuffer>
  /** How many times the grid fits into the longest padded lines, rounded up. */
  readonly pages: number
  /** The DCT of all axes, except that the last one longer than 1 is left as the plan's Fourier terms V. */
  readonly forward: readonly DctStage[]
  /** From there, the division and the inverse DCT. It has as many stages. */
  readonly back: readonly DctStage[]
}

function tablesOf({ shift, twiddles, bluestein }: DctPlan): Float64Array[] {
  const none = new Float64Array()
  return [shift, twiddles, bluestein?.chirp ?? none, bluestein?.spectrum ?? none]
}

/** Joins the plans' tables, and says for each plan where its own start. */
function packTables(plans: readonly DctPlan[]): { tables: Float32Array<ArrayBuffer>; starts: number[][] } {
  const parts = plans.map(tablesOf)
  const tables = new Float32Array(parts.flat().reduce((total, table) => total + table.length, 0))
  let end = 0
  const append = (table: Float64Array): number => {
    tables.set(table, end)
    end += table.length
    return (end - table.length) / 2
  }
  return { tables, starts: parts.map((own) => own.map(append)) }
}

export function scheduleDct(shape: readonly number[]): DctSchedule {
  const plans = shape.map(planDct)
  const { tables, starts } = packTables(plans)
  const shifts = [0, 1, 2].map((axis) => starts[axis]?.[0] ?? 0)

  function transform(axis: number, reads: number, writes: number, previousAxis = shape.length): DctStage[] {
    const { length, fftLength, radices, bluestein } = plans[axis]
    const stride = pixelCount(shape.slice(axis + 1))
    const fft = (first: number, last: number): DctStage[] =>
      radices.map((radix, at) => {
        const items = (pixelCount(shape) / length) * (fftLength / radix)
        const done = radices.slice(0, at).reduce((product, earlier) => product * earlier, 1)
        const ends = {
          READS: at === 0 ? first : READS.READ_PLAIN,
          WRITES: at === radices.length - 1 ? last : WRITES.WRITE_PLAIN,
        }
        const words = [...shifts, items, length, stride, fftLength, done, previousAxis, ...starts[axis]]
        return { radix, items, ends, parameters: Uint32Array.of(...words, 0, 0, 0) }
      })
    if (!bluestein) return fft(reads, writes)
    return [...fft(reads, WRITES.WRITE_FILTERED), ...fft(READS.READ_PLAIN, writes)]
  }

  // The DCT of one sample is that sample.
  const axes = [...shape.keys()].filter((axis) => shape[axis] > 1)
  return {
    tables,
    pages: Math.max(...plans.map(({ length, fftLength }) => Math.ceil(fftLength / length))),
    forward: axes.flatMap((axis, at) =>
      transform(axis, READS.READ_SAMPLES, WRITES.WRITE_FOURIER, axes[at - 1]),
    ),
    back: axes
      .toReversed()
      .flatMap((axis, at) =>
        transform(axis, at === 0 ? READS.READ_SOLVED : READS.READ_COSINES, WRITES.WRITE_SAMPLES),
      ),
  }
}
