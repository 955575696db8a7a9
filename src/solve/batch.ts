import type { Problem } from '../model/problem.ts'

/** Pixels × labels × iterations in one batch: enough to hide a measurement, few enough to pause soon. */
const BATCH_WORK = 1e8
const SHORTEST_BATCH = 4
const USUAL_BATCH = 10
const LONGEST_BATCH = 200

/**
 * How many iterations to run before the next measurement. It never depends on the clock, so that the same
 * input stops at the same iteration on every run.
 */
export function batchLength(problem: Problem, iterations: number): number {
  const affordable = Math.max(SHORTEST_BATCH, Math.floor(BATCH_WORK / problem.costs.length))
  return Math.min(Math.max(USUAL_BATCH, Math.floor(iterations / 16)), affordable, LONGEST_BATCH)
}
