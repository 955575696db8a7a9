import type { Problem } from '../../model/problem.ts'
import type { Progress } from '../result.ts'

const MOST_SWEEPS = 16
/** A gap this many times its lowest so far is no longer a ripple. */
const SETBACK = 8

/**
 * Warm sweeps of Dykstra's method in each projection. With more than three labels a single one can make the
 * iteration diverge. Each setback of the gap doubles the number.
 */
export function warmSweeps({ labels }: Problem, history: readonly Progress[]): number {
  let sweeps = labels > 3 ? 2 : 1
  let lowest = Infinity
  for (const { primal, dual } of history.slice(1)) {
    const setback = primal - dual > SETBACK * lowest
    if (setback) sweeps *= 2
    if (setback || primal - dual < lowest) lowest = primal - dual
  }
  return Math.min(sweeps, MOST_SWEEPS)
}
