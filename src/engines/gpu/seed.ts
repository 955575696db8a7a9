import firstMax from '../../../shaders/first-max.wgsl?raw'
import seedCheapest from '../../../shaders/steps/seed-cheapest.wgsl?raw'
import seedEdges from '../../../shaders/steps/seed-edges.wgsl?raw'
import type { Iterates } from '../../solve/engine.ts'
import type { State } from './state.ts'

export function seedIterates(state: State, start?: Iterates): void {
  if (start?.flows) state.envelope?.flows.write(start.flows)
  else state.envelope?.flows.clear()
  if (start) {
    state.u.write(start.u)
    state.v.write(start.v)
    state.pixelKernel('seed edges', [state.v.writable, seedEdges]).run()
  } else {
    state.pixelKernel('seed cheapest', [state.costs.readable, state.u.writable, firstMax, seedCheapest]).run()
    state.v.clear()
  }
}
