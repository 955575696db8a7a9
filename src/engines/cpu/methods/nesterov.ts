import { LARGEST_STEP, type NesterovStep } from '../../../solve/step.ts'
import { Pass, Slot } from '../protocol.ts'
import type { Space } from '../space.ts'
import { fieldOf } from '../transfer.ts'
import { allocateSecondState, type Method } from './method.ts'

export function nesterov(space: Space): Method<NesterovStep> {
  allocateSecondState(space)
  let count = 0
  return {
    begin(): void {
      count = 0
      fieldOf(space, Slot.Anchor, space.labels).set(fieldOf(space, Slot.Shares, space.labels))
      space.run(Pass.LeadFromShares)
    },
    iterate({ primalStep }: NesterovStep, iterations: number): void {
      for (const end = count + iterations; count < end; count++) {
        const longStep = Math.min((primalStep * (count + 1) * (count + 2)) / 4, LARGEST_STEP)
        space.set(Slot.Iteration, count).set(Slot.LongStep, longStep)
        space.run(Pass.NesterovDual)
        space.run(Pass.NesterovPrimal)
      }
    },
  }
}
