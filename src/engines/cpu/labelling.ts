import type { Rounding, RoundingRule } from '../../solve/engine.ts'
import { Pass, Slot } from './protocol.ts'
import type { Space } from './space.ts'

const MOST_POLISH_SWEEPS = 30

export interface Labelling {
  readonly labels: Uint8Array
  readonly labelEnergy: number
}

/** Leaves the rounded u in the Labelling slot while `use` runs. */
export function withRounded<Result>(
  space: Space,
  rule: RoundingRule,
  use: (address: number) => Result,
): Result {
  return space.borrow(Slot.Labelling, space.pixels, (address) => {
    space.run(rule === 'first-max' ? Pass.RoundFirstMax : Pass.RoundNearest)
    return use(address)
  })
}

/** Iterated conditional modes. Neighbouring strips of the grid take turns, so threads never meet. */
function polish(space: Space): void {
  space.borrow(Slot.Unsettled, space.pixels, (address) => {
    const unsettled = space.heap.bytes(address, space.pixels).fill(1)
    for (let sweep = 0; sweep < MOST_POLISH_SWEEPS && unsettled.includes(1); sweep++) {
      space.set(Slot.Parity, 0).run(Pass.Polish)
      space.set(Slot.Parity, 1).run(Pass.Polish)
    }
  })
}

function label(space: Space, rule: RoundingRule, polished: boolean): Labelling {
  return withRounded(space, rule, (address) => {
    if (polished) polish(space)
    const [labelEnergy] = space.sum(Pass.LabelEnergy)
    return { labels: space.heap.bytes(address, space.pixels).slice(), labelEnergy }
  })
}

export function findLabelling(space: Space, rounding: Rounding): Labelling {
  if (rounding !== 'best') return label(space, rounding, false)
  const nearest = label(space, 'nearest', true)
  if (space.get(Slot.Matrix) === 0 && space.flowChannels === 0) return nearest
  const firstMax = label(space, 'first-max', true)
  return firstMax.labelEnergy < nearest.labelEnergy ? firstMax : nearest
}
