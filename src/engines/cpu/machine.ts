import { EngineError, messageOf } from '../../model/errors.ts'
import { Heap } from './heap.ts'
import type { Helper } from './helper.ts'
import { JOB_ADDRESS, Slot } from './protocol.ts'
import { bootHelper, canShareMemory, mayBlock } from './threads.ts'

/** 4 GB, 2 GB, 1 GB and 256 MB. Shared memory is reserved up front, and phones refuse the largest. */
const PAGE_LIMITS = [65_536, 32_768, 16_384, 4096]
/** 128 MB. Pages cost nothing until they are touched, and growing shared memory interrupts every thread. */
const FIRST_PAGES = 2048

interface KernelExports {
  dispatch(bands: number, mayBlock: boolean): void
  stop(): void
}

/** The kernels, their memory and their threads. */
export interface Machine {
  readonly heap: Heap
  readonly threads: number
  /** Runs the pass that a job record describes on all threads, and returns when it is done. */
  run(job: Float64Array): void
  dispose(): void
}

const compiled = new Map<boolean, Promise<WebAssembly.Module>>()

async function compile(shared: boolean): Promise<WebAssembly.Module> {
  const { default: base64 } = await (shared
    ? import('./generated/shared.ts')
    : import('./generated/single.ts'))
  try {
    return await WebAssembly.compile(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)))
  } catch (error) {
    throw new EngineError(
      `The CPU engine needs WebAssembly with SIMD, which failed here: ${messageOf(error)}`,
    )
  }
}

function reserveMemory(shared: boolean): WebAssembly.Memory {
  for (const maximum of PAGE_LIMITS) {
    try {
      return new WebAssembly.Memory({ initial: FIRST_PAGES, maximum, shared })
    } catch {
      continue
    }
  }
  throw new EngineError('The CPU engine could not reserve any memory. Close other tabs or programs.')
}

async function instantiate(
  shared: boolean,
  helpers: readonly Helper[],
): Promise<[KernelExports, WebAssembly.Memory]> {
  const compiling = compiled.get(shared) ?? compile(shared)
  compiled.set(shared, compiling)
  const module = await compiling
  const memory = reserveMemory(shared)
  helpers.forEach((helper, index) =>
    helper.join({ module, memory, thread: index + 1, threads: helpers.length + 1 }),
  )
  const instance = await WebAssembly.instantiate(module, { env: { memory } })
  return [instance.exports as unknown as KernelExports, memory]
}

export async function startMachine(wantedThreads: number): Promise<Machine> {
  const shared = wantedThreads > 1 && canShareMemory()
  const threads = shared ? wantedThreads : 1
  const helpers = Array.from({ length: threads - 1 }, bootHelper)
  const endHelpers = (): void => helpers.forEach((helper) => helper.end())
  const [kernels, memory] = await instantiate(shared, helpers).catch((error: unknown) => {
    endHelpers()
    throw error
  })
  const heap = new Heap(memory)
  const blocking = mayBlock()
  return {
    heap,
    threads,
    run(job: Float64Array): void {
      heap.doubles(JOB_ADDRESS, Slot.Count).set(job)
      kernels.dispatch(job[Slot.Bands], blocking)
    },
    dispose(): void {
      kernels.stop()
      endHelpers()
    },
  }
}
