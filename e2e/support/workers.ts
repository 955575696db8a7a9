import type { Page } from '@playwright/test'

/** Runs a script in each solver worker, before the worker's own. */
export async function prefaceSolver(page: Page, script: string): Promise<void> {
  await page.route(/solver\.worker/, async (route) => {
    const response = await route.fetch()
    await route.fulfill({ response, body: `${script};${await response.text()}` })
  })
}

export function inSolver<T>(page: Page, expression: string): Promise<T> {
  return page
    .workers()
    .findLast((worker) => worker.url().includes('solver.worker'))!
    .evaluate<T>(expression)
}
