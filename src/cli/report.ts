import type { Figures } from '../solve/result.ts'
import type { SolverSettings } from '../solve/settings.ts'
import type { Job } from './jobs.ts'
import { complain, print, printable } from './terminal.ts'

/** Rounded up to three digits, so that the bound stays true. */
function percentAtMost(share: number): string {
  const unit = 10 ** (Math.floor(Math.log10(100 * share)) - 2)
  return `${Number((Math.ceil((100 * share) / unit) * unit).toPrecision(3))}%`
}

function quality({ labelGap, embeddingError }: Figures): string {
  if (!Number.isFinite(labelGap)) return 'no relative bound, as the lower bound is 0'
  const bound = labelGap > 0 ? `within ${percentAtMost(labelGap)} of the best possible` : 'the best possible'
  return embeddingError > 1e-6
    ? `${bound} for distances that are off by up to ${embeddingError.toPrecision(2)}`
    : bound
}

export function reportResult(
  { input, output }: Job,
  figures: Figures,
  settings: SolverSettings,
  json: boolean,
): void {
  const { iterations, seconds, backend, converged, relativeGap } = figures
  const effort = `${iterations} iterations, ${seconds.toFixed(2)} s, ${backend.toUpperCase()}`
  print(
    json
      ? JSON.stringify({ input, output, ...figures })
      : printable(`${output}: ${quality(figures)} (${effort})`),
  )
  if (converged) return
  complain(
    `warning: ${input} did not converge: after ${iterations} iterations the gap is ${relativeGap.toExponential(1)}, ` +
      `above ${settings.gap}. The bounds still hold; raise --max-iterations for a closer result.`,
  )
}
