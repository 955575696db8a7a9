import type { DrStep } from '../../../solve/step.ts'
import { LaplaceSolver } from '../laplace.ts'
import { Pass, Slot } from '../protocol.ts'
import type { Space } from '../space.ts'
import { allocateSecondState, type Method } from './method.ts'

export function dr(space: Space): Method<DrStep> {
  allocateSecondState(space)
  const laplace = new LaplaceSolver(space)
  return {
    begin(): void {
      space.run(Pass.LeadFromShares)
      space.run(Pass.DrBegin)
    },
    iterate({ overRelaxation }: DrStep, iterations: number): void {
      space.set(Slot.OverRelaxation, overRelaxation)
      for (let left = iterations; left > 0; left--) {
        space.run(Pass.DrProject)
        space.run(Pass.DrRightSide)
        laplace.solve()
        space.run(Pass.DrUpdate)
      }
    },
  }
}
