import { createEngine, type BackendChoice } from '../../engines/choose.ts'
import type { Engine } from '../../solve/engine.ts'

export interface StartedEngine {
  readonly engine: Engine
  readonly notice: string | null
}

async function whyNotGpu(): Promise<string> {
  if (!isSecureContext) return 'Browsers offer WebGPU only over HTTPS or on localhost'
  if (!navigator.gpu) return 'This browser has no WebGPU'
  const adapter = await navigator.gpu.requestAdapter().catch(() => null)
  if (!adapter) return 'This browser found no graphics adapter for WebGPU'
  return adapter.info.isFallbackAdapter
    ? 'WebGPU is only emulated in software here'
    : 'WebGPU offers no usable graphics hardware here'
}

export async function startEngine(choice: BackendChoice): Promise<StartedEngine> {
  const engine = await createEngine(choice)
  const fellBack = choice === 'auto' && engine.backend === 'cpu'
  return { engine, notice: fellBack ? `${await whyNotGpu()}, so the solver runs on the CPU.` : null }
}
