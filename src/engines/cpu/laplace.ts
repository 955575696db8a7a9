import { planDct, type DctPlan } from '../dct-plan.ts'
import { Pass, Slot } from './protocol.ts'
import { LANES, VECTOR_BYTES, type Space } from './space.ts'

interface Axis {
  readonly plan: DctPlan
  /** Rows between two of its samples. */
  readonly rows: number
  readonly tables: Slot
}

/** Solves (I + τσ aₖ ∇ᵀ∇) p = r in the lead, for each channel k: by DCT across the rows, and by elimination along them. */
export class LaplaceSolver {
  readonly #space: Space
  readonly #axes: readonly Axis[]

  constructor(space: Space) {
    const { rows, height, heap } = space
    const columns = { plan: planDct(height), rows: 1, tables: Slot.ColumnTables }
    const slices = { plan: planDct(rows / height), rows: height, tables: Slot.SliceTables }
    this.#space = space
    this.#axes = [columns, slices].filter(({ plan }) => plan.length > 1)
    for (const { plan, tables } of this.#axes) {
      const { twiddles, shift, bluestein } = plan
      const values = [...twiddles, ...shift, ...(bluestein?.chirp ?? []), ...(bluestein?.spectrum ?? [])]
      heap.floats(space.allocate(tables, 4 * values.length), values.length).set(values)
    }
    // The last group of four rows repeats the last row.
    const eigenvalues = Float32Array.from({ length: rows + LANES }, (_, index) => {
      const row = Math.min(index, rows - 1)
      return columns.plan.eigenvalues[row % height] + slices.plan.eigenvalues[Math.floor(row / height)]
    })
    heap.floats(space.allocate(Slot.Eigenvalues, eigenvalues.byteLength), eigenvalues.length).set(eigenvalues)
    const forTransforms = 4 * Math.max(columns.plan.fftLength, slices.plan.fftLength)
    const lineBytes = VECTOR_BYTES * Math.max(forTransforms, 2 * LANES * space.rowBlocks * space.dimensions)
    space.set(Slot.LineBytes, lineBytes).allocate(Slot.Lines, lineBytes * space.threads)
  }

  solve(): void {
    for (const axis of this.#axes) this.#transform(axis, Pass.Dct)
    this.#space.run(Pass.Tridiagonal)
    for (const axis of this.#axes) this.#transform(axis, Pass.InverseDct)
  }

  #transform({ plan, rows, tables }: Axis, pass: Pass): void {
    const space = this.#space
    space.set(Slot.LineLength, plan.length).set(Slot.FftLength, plan.fftLength)
    space.set(Slot.LineRows, rows).set(Slot.Tables, space.get(tables)).run(pass)
  }
}
