import type { Step } from '../../../solve/step.ts'
import { Slot } from '../protocol.ts'
import type { Space } from '../space.ts'

/** A method's own state in a space. The step sizes are in the job record before either call. */
export interface Method<S extends Step = Step> {
  begin(step: S): void
  iterate(step: S, iterations: number): void
}

const SECOND_DUAL = [Slot.SecondX, Slot.SecondY, Slot.SecondZ]
const TABLES = [Slot.ColumnTables, Slot.SliceTables, Slot.Eigenvalues, Slot.Lines]

/** One more field like u, one more like v, and a lead for the whole grid. */
export function allocateSecondState(space: Space): void {
  space.allocate(Slot.Anchor, space.fieldBytes(space.labels))
  space.allocate(Slot.Lead, space.fieldBytes(space.dimensions))
  for (const slot of SECOND_DUAL.slice(0, space.axes)) space.allocateDual(slot)
}

export function releaseMethodState(space: Space): void {
  for (const slot of [Slot.Anchor, Slot.Lead, Slot.PrimalFlags, Slot.DualFlags, ...SECOND_DUAL, ...TABLES])
    space.release(slot)
}
