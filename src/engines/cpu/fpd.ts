import type { FpdStep } from '../../solve/engine.ts'
import { Pass, Slot } from './protocol.ts'
import type { Space } from './space.ts'

/** A sweep keeps ū for a band's first slab and for the last two only. */
const SLABS_OF_LEAD = 3
const FEWEST_SLABS_IN_A_BAND = 4

function sweepBands(space: Space): number {
  return Math.max(1, Math.min(space.bands, Math.floor(space.slabs / FEWEST_SLABS_IN_A_BAND)))
}

export function beginFpd(space: Space, step: FpdStep): void {
  const slabs = step.dualFirst ? space.slabs : SLABS_OF_LEAD * sweepBands(space)
  space.allocate(Slot.Lead, slabs * space.slabBytes(space.dimensions))
  if (step.dualFirst) space.run(Pass.FpdBegin)
}

export function iterateFpd(space: Space, step: FpdStep, iterations: number): void {
  const bands = sweepBands(space)
  space.set(Slot.PrimalStep, step.primalStep).set(Slot.DualStep, step.dualStep)
  for (let left = iterations; left > 0; left--) {
    space.set(Slot.OverRelaxation, left === 1 ? 1 : step.overRelaxation)
    if (step.dualFirst) {
      space.run(Pass.FpdDual)
      space.run(Pass.FpdPrimal)
    } else {
      space.run(Pass.FpdSweep, bands)
      space.run(Pass.FpdSeams, bands)
    }
  }
}
