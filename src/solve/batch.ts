import type { Problem } from '../model/problem.ts'
import type { Progress } from './result.ts'

/** Pixels × labels × iterations in one batch: enough to hide a measurement, few enough to pause soon. */
const BATCH_WORK = 1e8
const SHORTEST_BATCH = 4
/** The envelope's bounds cost several iterations to measure. */
const USUAL_BATCH = { euclidean: 10, envelope: 20 }
const LONGEST_BATCH = 200

/** The count at which the gap would be met if it went on falling as it last did. It slows, so this comes early. */
function expectedEnd(history: readonly Progress[], gap: number): number {
  const [before, latest] = history.slice(-2)
  if (!latest) return Infinity
  const rate = Math.log(before.relativeGap / latest.relativeGap) / (latest.iterations - before.iterations)
  return rate > 0 ? latest.iterations + Math.log(latest.relativeGap / gap) / rate : Infinity
}

/**
 * How many iterations to run before the next measurement. It never depends on the clock, so that the same
 * input stops at the same iteration on every run.
 */
export function batchLength(
  problem: Problem,
  gap: number,
  history: readonly Progress[],
  iterations: number,
): number {
  const usual = Math.max(USUAL_BATCH[problem.relaxation], Math.floor(iterations / 16))
  const needed = Math.ceil(expectedEnd(history, gap) - iterations) + 1
  const affordable = Math.floor(BATCH_WORK / problem.costs.length)
  return Math.max(
    SHORTEST_BATCH,
    Math.min(Number.isFinite(needed) ? Math.min(needed, 2 * usual) : usual, affordable, LONGEST_BATCH),
  )
}
