import { expect, type Locator, type Page } from '@playwright/test'
import { drawnColors } from './panes.ts'
import { squarePng } from './pictures.ts'
import { labelRows, openImage, openQuickly, proposeColors } from './studio.ts'

export const SIDE = 24
const STRIPES = [
  [200, 0, 0],
  [0, 120, 0],
  [0, 0, 200],
]

export function lastPane(page: Page): Locator {
  return page.getByRole('region', { name: 'Image' }).getByRole('figure').last()
}

export function waitUntilCurrent(page: Page): Promise<void> {
  return expect(lastPane(page)).toHaveAttribute('data-freshness', 'current')
}

/** Three upright stripes, each 8 pixels wide, and a label for each. */
export async function openStripes(page: Page, backend: 'cpu' | 'gpu' = 'cpu'): Promise<void> {
  await openQuickly(page, backend)
  await openImage(page, await squarePng('stripes.png', SIDE, (x) => STRIPES[x >> 3]))
  await proposeColors(page, 3)
  await expect(labelRows(page)).toHaveCount(3)
  await waitUntilCurrent(page)
}

/** Where points of the fitted image lie on the page. */
export async function locator(page: Page): Promise<(x: number, y: number) => { x: number; y: number }> {
  const box = (await lastPane(page).locator('canvas').boundingBox())!
  const scale = (Math.min(box.width, box.height) - 24) / SIDE
  return (x, y) => ({
    x: box.x + box.width / 2 + (x - SIDE / 2) * scale,
    y: box.y + box.height / 2 + (y - SIDE / 2) * scale,
  })
}

/** The runs of one colour along the middle row of a pane, left to right, without the clear ones. */
export async function middleRuns(pane: Locator): Promise<{ color: number; length: number }[]> {
  const canvas = pane.locator('canvas')
  const width = Number(await canvas.getAttribute('width'))
  const colors = await drawnColors(canvas)
  const start = width * Math.floor(colors.length / width / 2)
  const runs: { color: number; length: number }[] = []
  for (const color of colors.subarray(start, start + width)) {
    if (runs.at(-1)?.color === color) runs.at(-1)!.length++
    else runs.push({ color, length: 1 })
  }
  return runs.filter(({ color }) => color !== 0)
}
