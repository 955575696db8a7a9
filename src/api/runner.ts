import { createEngine, type BackendChoice } from '../engines/choose.ts'
import { createProblem, type Problem } from '../model/problem.ts'
import type { Engine, Iterates } from '../solve/engine.ts'
import type { Solution } from '../solve/result.ts'
import { Scheduler, type SolveHooks } from '../solve/scheduler.ts'
import { narrowedBackend } from './backend.ts'
import type { Task } from './task.ts'

export interface Outcome extends Solution {
  readonly problem: Problem
  /** Copies u and v out of the engine. They are large, so only those who need them ask. */
  readIterates(): Promise<Iterates>
}

/** Owns one engine, which starts at once so that it gets ready while the input is read. */
export class Runner {
  readonly #engine: Promise<Engine>

  constructor(backend: BackendChoice) {
    this.#engine = createEngine(narrowedBackend(backend))
    // `run` reports a failed start. Until then it must not count as an unhandled rejection.
    this.#engine.catch(() => {})
  }

  /** Solves from a cold start, so that no result depends on an earlier one. The outcome is valid within `take`. */
  async run<T>(task: Task, hooks: SolveHooks, take: (outcome: Outcome) => Promise<T>): Promise<T> {
    const scheduler = new Scheduler(await this.#engine)
    try {
      hooks.signal?.throwIfAborted()
      const input = task.prepare()
      const started = performance.now()
      const problem = createProblem(input)
      const setupSeconds = (performance.now() - started) / 1000
      const { figures, labels } = await scheduler.solve(problem, task.settings, hooks)
      return await take({
        problem,
        labels,
        figures: { ...figures, seconds: setupSeconds + figures.seconds },
        readIterates: () => scheduler.read(),
      })
    } finally {
      scheduler.dispose()
    }
  }

  async dispose(): Promise<void> {
    const engine = await this.#engine.catch(() => null)
    engine?.dispose()
  }
}
