import { AxeBuilder } from '@axe-core/playwright'
import { expect, test } from '@playwright/test'
import { openNoise, solveEndlessly } from './support/endless.ts'
import {
  collectErrors,
  downloadOn,
  exportPng,
  press,
  shownGap,
  solverStatus,
  type,
  waitUntilSolved,
} from './support/studio.ts'
import { csvRows } from './support/tables.ts'

async function exportCurves(page) {
  const { name, bytes } = await downloadOn(page, page.getByRole('button', { name: 'Export curves as CSV' }))
  const [header, ...rows] = csvRows(bytes)
  expect(header).toEqual(['solver', 'iterations', 'seconds', 'primal', 'dual', 'relativeGap'])
  const points = rows.map(([solver, iterations, , primal, dual]) => ({
    solver,
    iterations: Number(iterations),
    primal: Number(primal),
    dual: Number(dual),
  }))
  return { name, points }
}

test('steps from the start, resumes, and restarts from cold with a fresh curve', async ({ page }) => {
  const errors = collectErrors(page)
  await openNoise(page, 32)
  const cold = await exportCurves(page)
  expect(cold.name).toBe('noise.curves.csv')
  await page.getByRole('radio', { name: 'Seconds' }).check()
  await expect(page.getByRole('img', { name: 'Primal and dual energy over seconds' })).toBeVisible()

  for (const effort of [/^0 iterations/, /^1 iteration /, /^2 iterations/]) {
    await press(page, 'Step')
    await expect(page.getByTestId('effort')).toHaveText(effort)
    await expect(solverStatus(page)).toContainText('Paused')
  }
  expect((await exportCurves(page)).points.map(({ iterations }) => iterations)).toEqual([0, 1, 2])
  await press(page, 'Resume')
  await waitUntilSolved(page)

  await press(page, 'Restart')
  await waitUntilSolved(page)
  expect((await exportCurves(page)).points).toEqual(cold.points)
  expect(errors).toEqual([])
})

test('compares the solvers from cold, keeps the result, and drops the curves at an edit', async ({
  page,
}) => {
  const errors = collectErrors(page)
  await openNoise(page, 32)
  const [labels, gap] = [await exportPng(page), await shownGap(page)]
  await press(page, 'Compare solvers')
  const legend = page.getByRole('table', { name: 'Comparison' })
  await expect(legend).toHaveAttribute('aria-busy', 'false')
  await expect(legend.getByRole('rowheader')).toHaveText(['DR', 'FPD', 'Nesterov'])

  const { name, points } = await exportCurves(page)
  expect(name).toBe('noise.comparison.csv')
  const starts = points.filter(({ iterations }) => iterations === 0)
  expect(starts.map(({ solver }) => solver)).toEqual(['dr', 'fpd', 'nesterov'])
  for (const { primal } of starts) expect(primal).toBeCloseTo(starts[0].primal, 2)
  const [bestPrimal, bestDual] = [
    Math.min(...points.map(({ primal }) => primal)),
    Math.max(...points.map(({ dual }) => dual)),
  ]
  expect(bestDual).toBeLessThanOrEqual(bestPrimal)
  expect(bestDual).toBeGreaterThan(0.998 * bestPrimal)
  expect([await exportPng(page), await shownGap(page)]).toEqual([labels, gap])

  await press(page, 'More formats')
  const axe = new AxeBuilder({ page }).include('.convergence').include('.export-controls')
  expect(
    (await axe.analyze()).violations.filter(({ impact }) => /serious|critical/.test(`${impact}`)),
  ).toEqual([])
  await page.keyboard.press('Escape')

  await type(page, 'λ', '0.2')
  await expect(legend).toBeHidden()
  await expect(page.getByRole('button', { name: 'Compare solvers' })).toBeEnabled()
  expect(errors).toEqual([])
})

test('a comparison waits for a solve under way, and can be stopped', async ({ page }) => {
  await openNoise(page, 200)
  await solveEndlessly(page)
  await press(page, 'Compare solvers')
  await expect(page.getByText('The comparison starts when')).toBeVisible()
  await press(page, 'Pause')
  const legend = page.getByRole('table', { name: 'Comparison' })
  await expect(legend).toContainText('iterations')
  await press(page, 'Stop comparing')
  await expect(legend.getByRole('row').last()).toContainText('stopped')
  await press(page, 'Close comparison')
  await expect(legend).toBeHidden()
  await expect(solverStatus(page)).toContainText('Paused')
})
