import { setFlagsFromString } from 'node:v8'

/**
 * Has V8 optimise the kernels in the background while the input is read. By default it starts them unoptimised, and a
 * short solve is over before the fast code arrives. The flags are the whole process's, so the library leaves them alone.
 */
export function compileKernelsAhead(): void {
  setFlagsFromString('--no-liftoff')
  setFlagsFromString('--no-wasm-lazy-compilation')
}
