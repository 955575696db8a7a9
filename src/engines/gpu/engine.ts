import type { Problem } from '../../model/problem.ts'
import type { Engine, Workspace } from '../../solve/engine.ts'
import type { FoundAdapter } from './adapter.ts'
import { Gpu } from './gpu.ts'
import { BATCHES_IN_FLIGHT } from './meter.ts'
import { Owner } from './owner.ts'
import { State } from './state.ts'
import { GpuWorkspace } from './workspace.ts'

export interface GpuOptions {
  /** Splits fields as if the adapter bound no more than this many bytes. */
  readonly bindingLimit?: number
}

/** `host` rounds and certifies in float64. The engine takes it over, and disposes of it also when it cannot start. */
export async function createGpuEngine(
  found: FoundAdapter,
  host: Engine,
  options: GpuOptions = {},
): Promise<Engine> {
  const gpu = await Gpu.open(found.adapter, options.bindingLimit).catch((error: unknown) => {
    host.dispose()
    throw error
  })
  return {
    backend: 'gpu',
    description: found.name,
    // Presenting a picture waits for all that is queued, which takes long on a software adapter.
    batchesInFlight: found.software ? 1 : BATCHES_IN_FLIGHT,
    lost: gpu.lost,
    open(problem: Problem): Promise<Workspace> {
      const owner = new Owner(gpu)
      return owner.build(() => new GpuWorkspace(owner, host, new State(owner, problem)))
    },
    liveBuffers: (): number => gpu.buffers.size,
    dispose(): void {
      gpu.dispose()
      host.dispose()
    },
  }
}
