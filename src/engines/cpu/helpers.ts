/** What a helper thread needs to join in. */
export interface HelperStart {
  readonly module: WebAssembly.Module
  readonly memory: WebAssembly.Memory
  readonly thread: number
  readonly threads: number
}

// Given as text, so that no bundler has to find and ship a worker file.
const SERVE = `({ module, memory, thread, threads }) =>
  new WebAssembly.Instance(module, { env: { memory } }).exports.serve(thread, threads)`

const nodeThreads = globalThis.process?.getBuiltinModule?.('node:worker_threads')

export function coreCount(): number {
  const os = globalThis.process?.getBuiltinModule?.('node:os')
  return os?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1
}

export function canShareMemory(): boolean {
  return nodeThreads !== undefined || (globalThis.crossOriginIsolated && typeof Worker === 'function')
}

/** A page's main thread may not wait on an atomic. */
export function mayBlock(): boolean {
  return nodeThreads !== undefined || !('window' in globalThis)
}

export interface Helper {
  join(start: HelperStart): void
  end(): void
}

/** Boots a thread, which takes about as long as compiling the kernels. One that fails leaves more bands to the others. */
export function bootHelper(): Helper {
  if (nodeThreads) {
    const source = `require('node:worker_threads').parentPort.once('message', ${SERVE})`
    const worker = new nodeThreads.Worker(source, { eval: true, execArgv: [] })
    worker.on('error', () => undefined).unref()
    return { join: (start): void => worker.postMessage(start, []), end: (): void => void worker.terminate() }
  }
  const script = new Blob([`onmessage = (event) => (${SERVE})(event.data)`], { type: 'text/javascript' })
  const url = URL.createObjectURL(script)
  const worker = new Worker(url)
  worker.addEventListener('error', (event) => event.preventDefault())
  return {
    join: (start): void => worker.postMessage(start, []),
    end(): void {
      worker.terminate()
      URL.revokeObjectURL(url)
    },
  }
}
