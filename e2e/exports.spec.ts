import { readFile } from 'node:fs/promises'
import { expect, test } from '@playwright/test'
import { unzipSync } from 'fflate'
import sharp from 'sharp'
import { openNoise, solveEndlessly } from './support/endless.ts'
import { drag, exportAs, greysOf } from './support/painting.ts'
import { squarePng } from './support/pictures.ts'
import { downloadOn, openImage, openQuickly, press, type, waitUntilSolved } from './support/studio.ts'
import { csvRows } from './support/tables.ts'

const SIDE = 32
const [OBJECT, GROUND] = [
  [220, 40, 30],
  [20, 60, 200],
]
const isObject = (x, y) => x >= 8 && x < 24 && y >= 4 && y < 20
const square = (name) => squarePng(name, SIDE, (x, y) => (isObject(x, y) ? OBJECT : GROUND))
const perPixel = (object, ground) =>
  Array.from({ length: SIDE * SIDE }, (_, pixel) =>
    isObject(pixel % SIDE, Math.floor(pixel / SIDE)) ? object : ground,
  ).flat()
const samplesOf = async (png) => [...(await sharp(png).raw().toBuffer())]

async function choose(page, title) {
  await press(page, 'More formats')
  return page.getByRole('menuitem').filter({ has: page.getByText(title, { exact: true }) })
}

const exported = async (page, title) => downloadOn(page, await choose(page, title))

/** As a newcomer does: the object first, and then the background, which stays selected. */
async function paintSquare(page, name) {
  await openQuickly(page, 'cpu')
  await openImage(page, await square(name))
  await press(page, 'Brush')
  for (const [label, y] of [
    ['Object', 12],
    ['Background', 27],
  ] as const) {
    await press(page, `Paint with ${label}`)
    await drag(
      page,
      [SIDE, SIDE],
      [
        [13, y],
        [19, y],
      ],
    )
  }
  await waitUntilSolved(page)
}

test('every export is named after the image, and holds the result at full size', async ({ page }) => {
  await paintSquare(page, 'square.png')
  const cutOut = await exported(page, 'Cut-out of “Object”')
  expect(cutOut.name).toBe('square.cutout.2-Object.png')
  expect(await samplesOf(cutOut.bytes)).toEqual(perPixel([...OBJECT, 255], [0, 0, 0, 0]))
  expect(await samplesOf(await exportAs(page, '“Background” alone'))).toEqual(
    perPixel([0, 0, 0, 0], [...GROUND, 255]),
  )

  const legend = await exported(page, 'Legend')
  expect(legend.name).toBe('square.legend.csv')
  const [header, ground, object] = csvRows(legend.bytes)
  expect([header, ground, object]).toEqual([
    ['id', 'name', 'color', 'pixels', 'percent'],
    ['1', 'Background', expect.stringMatching(/^#[\da-f]{6}$/), '768', '75'],
    ['2', 'Object', expect.stringMatching(/^#[\da-f]{6}$/), '256', '25'],
  ])
  const [objectColor, groundColor] = [object, ground].map((row) => [...Buffer.from(row[2].slice(1), 'hex')])
  for (const title of ['Label map, indexed', 'Label map, colour'])
    expect(await samplesOf(await exportAs(page, title))).toEqual(perPixel(objectColor, groundColor))
  expect([...(await greysOf(await exportAs(page, 'Label map, IDs')))]).toEqual(perPixel(2, 1))

  const tinted = (below, tint) => below.map((value, c) => Math.round(0.6 * value + 0.4 * tint[c]))
  expect(await samplesOf(await exportAs(page, 'Overlay'))).toEqual(
    perPixel(tinted(OBJECT, objectColor), tinted(GROUND, groundColor)),
  )

  const masks = unzipSync(await exportAs(page, 'Masks'))
  expect(Object.keys(masks)).toEqual(['square.mask.1-Background.png', 'square.mask.2-Object.png'])
  expect([...(await greysOf(Buffer.from(masks['square.mask.2-Object.png'])))]).toEqual(perPixel(255, 0))

  const relaxed = await exported(page, 'Relaxed solution')
  expect(relaxed.name).toBe('square.relaxed.npy')
  const dataAt = 10 + relaxed.bytes.readUInt16LE(8)
  expect(relaxed.bytes.toString('latin1', 10, dataAt)).toMatch(/'<f4'.*\(32, 32, 2,?\)/)
  const shares = new Float32Array(Uint8Array.from(relaxed.bytes.subarray(dataAt)).buffer)
  expect([...shares].map((share) => Number(share > 0.5))).toEqual(perPixel([0, 1], [1, 0]))
  expect((await exported(page, 'Strokes')).name).toBe('square.strokes.png')
})

test('names stay text in the menu, the CSV and file names, and equal ones do not collide', async ({
  page,
}) => {
  const markup = '<img src=x onerror=alert(1)>'
  await openQuickly(page, 'cpu')
  await openImage(page, await squarePng(`${markup}.png`, 16, (x, y) => [255 * (x >> 3), 255 * (y >> 3), 0]))
  for (const [index, name] of ['../x', '../x', '=1+1', markup].entries())
    await type(page, `Name of label ${index + 1}`, name)

  const safe = '_img src=x onerror=alert(1)_'
  expect((await exported(page, `Cut-out of “${markup}”`)).name).toBe(`${safe}.cutout.4-${safe}.png`)
  await expect(page.locator('img[onerror]')).toHaveCount(0)
  const names = csvRows(await exportAs(page, 'Legend')).map((row) => row[1])
  expect(names).toEqual(['name', '../x', '../x', "'=1+1", markup])
  expect(Object.keys(unzipSync(await exportAs(page, 'Masks')))).toEqual(
    ['1-_x', '2-_x', '3-=1+1', `4-${safe}`].map((label) => `${safe}.mask.${label}.png`),
  )
})

test('an export in mid-solve says that it waits, follows edits, and ends with its image', async ({
  page,
}) => {
  const downloads: string[] = []
  page.on('download', (download) => downloads.push(download.suggestedFilename()))
  const note = page.getByTestId('export-note')
  await openNoise(page, 64)
  await solveEndlessly(page)
  await (await choose(page, 'Masks')).click()
  await press(page, 'Cancel export')
  await expect(note).toBeEmpty()

  await (await choose(page, 'Relaxed solution')).click()
  await expect(note).toContainText('Waiting for the result')
  await type(page, 'λ', '0.02')
  expect(downloads).toEqual([])
  const [download] = await Promise.all([page.waitForEvent('download'), type(page, 'Stop at gap', '0.05')])
  await waitUntilSolved(page)
  expect((await exportAs(page, 'Relaxed solution')).equals(await readFile(await download.path()))).toBe(true)

  await type(page, 'λ', '0.3')
  await type(page, 'Stop at gap', '0')
  await press(page, 'Export PNG')
  await expect(note).toContainText('Waiting for the result')
  await openImage(page, await square('next.png'))
  await expect(page.getByRole('alert')).toContainText('another image was opened')
  await waitUntilSolved(page)
  expect(downloads).toEqual(['noise.relaxed.npy', 'noise.relaxed.npy'])
})
