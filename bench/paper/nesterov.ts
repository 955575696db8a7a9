import type { Point } from '../plot.ts'
import { PROBLEMS } from '../problems.ts'
import { printTable } from '../table.ts'
import { savePlot } from './figures.ts'
import { STYLES, TEXTBOOK, textbook } from './textbook.ts'

/** λA = 1.6·I to the last digit. The scene rounds it. */
const EXACT_LAMBDA = 1.6 * Math.SQRT2

export async function nesterovBound(): Promise<void> {
  const problem = { ...(await PROBLEMS.four()), lambda: EXACT_LAMBDA }
  const nesterov = await textbook(problem, 'nesterov', { gap: 0 })
  const runs = [
    nesterov,
    await textbook(problem, 'fpd', { gap: 0 }),
    await textbook(problem, 'dr', { gap: 0 }),
  ]
  const bound = nesterov.figures.aPriori?.bound ?? NaN
  const gaps = nesterov.history.slice(1).map((at): Point => [at.iterations, at.primal - at.dual])
  // Half of the bound is the smoothing's. The other half falls with the square of the count.
  const bounds = gaps.map(([count]): Point => [
    count,
    (bound / 2) * (1 + (TEXTBOOK.maxIterations / count) ** 2),
  ])
  await savePlot('nesterov', {
    title: 'Nesterov’s method and its bound on four',
    x: { label: 'Iterations' },
    y: { label: 'Primal − dual', log: true },
    series: [
      { ...STYLES.nesterov, points: gaps },
      { name: 'A priori bound', color: '#555', dashed: true, points: bounds },
    ],
  })
  printTable(
    `Absolute gaps on four. Nesterov's a priori bound is ${bound.toFixed(4)}.`,
    runs.map(({ figures: { solver, iterations, primal, dual } }) => ({
      Solver: STYLES[solver].name,
      Iterations: iterations,
      'Primal − dual': (primal - dual).toFixed(4),
    })),
  )
}
