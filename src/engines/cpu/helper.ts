/** What a helper thread needs to join in. */
export interface HelperStart {
  readonly module: WebAssembly.Module
  readonly memory: WebAssembly.Memory
  readonly thread: number
  readonly threads: number
}

export interface Helper {
  join(start: HelperStart): void
  end(): void
}

// Given as text, so that no bundler has to find and ship a worker file.
export const SERVE = `({ module, memory, thread, threads }) =>
  new WebAssembly.Instance(module, { env: { memory } }).exports.serve(thread, threads)`
