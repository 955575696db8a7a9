import ball from '../../../shaders/ball.wgsl?raw'
import dual from '../../../shaders/dual.wgsl?raw'
import dykstra from '../../../shaders/envelope/dykstra.wgsl?raw'
import projectBall from '../../../shaders/project-ball.wgsl?raw'
import type { Part } from './kernel.ts'
import type { State } from './state.ts'

/**
 * Declares the private array `dual`, indexed by `dual_at(axis, group)`, and defines `project_dual(pixel, dual_step)`,
 * which is Π_D in place. It includes `state.radius`, and binds up to two storage buffers: the weights and the flows.
 * The workspace sends the step's `sweeps`. Call it once in a kernel, and make that kernel again in every `begin`.
 */
export function dualProjection({ envelope, radius }: State): Part[] {
  if (!envelope) return [dual, ...radius, ball, projectBall]
  const loops = envelope.pairLoops('start_pair', 'relax_pair')
  return [dual, ...radius, ...envelope.points, ...envelope.writableFlows, loops, dykstra]
}
