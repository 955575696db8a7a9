import { expect, type Page } from '@playwright/test'
import { squarePng } from './pictures.ts'
import { openImage, openQuickly, solverStatus, type, waitUntilSolved } from './studio.ts'

export async function openNoise(page: Page, side: number): Promise<void> {
  const noise = (x: number, y: number): number[] =>
    [7919, 104_729, 611].map((prime) => ((x * x + 3 * y * y + x * y) * prime) % 251)
  await openQuickly(page, 'cpu')
  await openImage(page, await squarePng('noise.png', side, noise))
  await waitUntilSolved(page)
}

/** Asks for a gap that is never met. */
export async function solveEndlessly(page: Page): Promise<void> {
  await page.getByRole('heading', { name: 'Solver' }).click()
  await page.getByLabel('Method', { exact: true }).selectOption('nesterov')
  await type(page, 'Iteration limit', '1000000')
  await type(page, 'Stop at gap', '0')
  await expect(solverStatus(page)).toContainText('Solving')
}
