import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { createCpuEngine } from '../../src/engines/cpu/engine.ts'
import type { Engine } from '../../src/solve/engine.ts'
import { nextTask } from '../../src/solve/next-task.ts'
import { DEFAULT_SETTINGS } from '../../src/solve/settings.ts'
import { schedulerOn, solveAndWatch, SOLVER_NAMES } from '../engines/harness.ts'
import { problemFrom } from '../engines/problems.ts'

let cpu: Engine
beforeAll(async () => {
  cpu = await createCpuEngine({ threads: 1 })
})
afterAll(() => cpu.dispose())

const problem = problemFrom({ shape: [21, 23], labels: 4 })
const ABORTED = { name: 'AbortError' }

/** Long enough for a run that was wrongly let go to report again. */
async function idle() {
  for (let turn = 0; turn < 20; turn++) await nextTask()
}

// A GPU has several batches under way, which the CPU engine can imitate.
describe.each(SOLVER_NAMES.flatMap((solver) => [1, 3].map((batches) => [solver, batches] as const)))(
  'the scheduler with %s and %i batches in flight',
  (solver, batchesInFlight) => {
    const settings = { ...DEFAULT_SETTINGS, solver, gap: 0, maxIterations: 80 }

    /** A run that calls `interrupt` at its first report after the start. */
    function start(interrupt: (scheduler) => void, signal?: AbortSignal) {
      const scheduler = schedulerOn({ ...cpu, batchesInFlight })
      const counts: number[] = []
      const onProgress = ({ iterations }) => {
        if (counts.push(iterations) === 2) interrupt(scheduler)
      }
      const outcome = scheduler.solve(problem, settings, { onProgress, signal }).catch((error) => error)
      return { scheduler, counts, outcome }
    }

    async function startAndPause(signal?: AbortSignal) {
      const run = start((scheduler) => scheduler.pause(), signal)
      await idle()
      expect(run.scheduler.paused).toBe(true)
      return run
    }

    it('holds still while paused, takes single steps, and resumes', async () => {
      const { scheduler, counts, outcome } = await startAndPause()
      const [pausedAt, reported] = [counts.at(-1)!, counts.length]
      await idle()
      expect((await scheduler.snapshot()).figures.iterations).toBe(pausedAt)
      scheduler.step()
      scheduler.step()
      await idle()
      expect(counts.slice(reported)).toEqual([pausedAt + 1, pausedAt + 2])
      scheduler.resume()
      expect((await outcome).figures).toMatchObject({ iterations: 80, converged: false })
    })

    it('stops reporting when cancelled, and can solve again', async () => {
      const controller = new AbortController()
      const { scheduler, counts, outcome } = start(() => controller.abort(), controller.signal)
      expect(await outcome).toMatchObject(ABORTED)
      const { figures } = await solveAndWatch(scheduler, problem, { solver, gap: 1e-2 })
      expect(figures.converged).toBe(true)
      expect(counts.length).toBe(2)
    })

    it('can be cancelled while paused', async () => {
      const controller = new AbortController()
      const { outcome } = await startAndPause(controller.signal)
      controller.abort()
      expect(await outcome).toMatchObject(ABORTED)
    })

    it('lets the last of several calls win', async () => {
      const { scheduler, counts, outcome } = await startAndPause()
      const reported = counts.length
      const skipped = scheduler.solve(problem, settings).catch((error) => error)
      const other = problemFrom({ shape: [9, 7], labels: 3, relaxation: 'envelope' })
      const last = scheduler.solve(other, settings)
      scheduler.resume()
      expect([await outcome, await skipped]).toMatchObject([ABORTED, ABORTED])
      const fresh = await schedulerOn({ ...cpu, batchesInFlight }).solve(other, settings)
      expect({ ...(await last).figures, seconds: 0 }).toEqual({ ...fresh.figures, seconds: 0 })
      expect(counts.length).toBe(reported)
    })

    it('ends its run and frees its memory when disposed', async () => {
      const { scheduler, outcome } = await startAndPause()
      scheduler.dispose()
      expect(await outcome).toMatchObject(ABORTED)
      expect(cpu.liveBuffers()).toBe(0)
    })
  },
)
