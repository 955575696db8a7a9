import { hostingHelpers } from '../../engines/cpu/web-helpers.ts'

export function spawnSolver(): Worker {
  return hostingHelpers(new Worker(new URL('./solver.worker.ts', import.meta.url), { type: 'module' }))
}
