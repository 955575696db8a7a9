import type { Problem } from '../../model/problem.ts'
import type { Engine, Workspace } from '../../solve/engine.ts'
import type { FoundAdapter } from './adapter.ts'
import { Gpu } from './gpu.ts'
import { BATCHES_IN_FLIGHT } from './meter.ts'
import { Owner } from './owner.ts'
import { GpuWorkspace } from './workspace.ts'

/** `host` rounds and certifies in float64. The engine takes it over, and disposes of it also when it cannot start. */
export async function createGpuEngine(found: FoundAdapter, host: Engine): Promise<Engine> {
  const gpu = await Gpu.open(found.adapter).catch((error: unknown) => {
    host.dispose()
    throw error
  })
  return {
    backend: 'gpu',
    description: found.name,
    batchesInFlight: BATCHES_IN_FLIGHT,
    async open(problem: Problem): Promise<Workspace> {
      const owner = new Owner(gpu)
      try {
        return await gpu.checked(() => new GpuWorkspace(owner, host, problem))
      } catch (error) {
        owner.dispose()
        throw error
      }
    },
    liveBuffers: (): number => gpu.buffers.size,
    dispose(): void {
      gpu.dispose()
      host.dispose()
    },
  }
}
