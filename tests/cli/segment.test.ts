import { expect, test } from 'vitest'
import { BLUE, HALVES, picture, RED, SPECKLED } from '../api/examples.ts'
import { sandbox } from './sandbox.ts'

const PHOTO = picture(SPECKLED, [RED, BLUE])
const PNG_COLOR_TYPE = 25

test.each([
  ['indexed', 3, [RED, BLUE]],
  ['color', 2, [RED, BLUE]],
  ['ids', 0, [Array(3).fill(1), Array(3).fill(2)]],
])('--colors gives a smoothed map in the style %s', async (style, colorType, shownAs) => {
  const box = sandbox()
  await box.writeImage('a.png', PHOTO)
  const run = await box.run(
    `segment a.png --colors #ff0000,#0000ff --lambda 1 --backend cpu --style ${style} --out o.png`,
  )
  expect(run).toMatchObject({ status: 0, stderr: '' })
  expect(box.read('o.png')[PNG_COLOR_TYPE]).toBe(colorType)
  expect(await box.rgb('o.png')).toEqual([...picture(HALVES, shownAs).data])
})

test('--levels numbers the grey levels from 1, up to 256', async () => {
  const box = sandbox()
  await box.writeImage('a.png', picture(HALVES, [[10], [255]]))
  expect(await box.run('segment a.png --levels 256 --lambda 0 --out o.npy')).toMatchObject({ status: 0 })
  expect(box.npy('o.npy').values).toEqual(HALVES.map((label) => [11, 256][label]))
})

test('--labels finds the colours of a JPEG', async () => {
  const box = sandbox()
  await box.writeImage('a.jpg', picture(HALVES, [[30], [220]]), 'jpeg')
  expect(await box.run('segment a.jpg --labels 2 --potential color --out o.npy')).toMatchObject({ status: 0 })
  const { values } = box.npy('o.npy')
  expect(values).toEqual(HALVES.map((label) => (label ? 3 - values[0] : values[0])))
})

test('a bad file is reported, the rest are done, and no two share an output', async () => {
  const box = sandbox()
  for (const name of ['a.png', 'more/A.png', 'a-2.png']) await box.writeImage(name, PHOTO)
  box.write('bad.png', 'no image')
  const run = await box.run('segment a.png bad.png more/A.png a-2.png --labels 2 --out maps --json')
  expect(run).toMatchObject({ status: 1, stderr: expect.stringMatching(/bad.png.*\n.*1 of 4 inputs/) })
  const lines = run.stdout.trim().split('\n')
  expect(lines.map((line) => JSON.parse(line).input)).toEqual(['a.png', 'more/A.png', 'a-2.png'])
  expect(box.list('maps')).toEqual(['A-3.labels.png', 'a-2.labels.png', 'a.labels.png'])
  expect(box.read('maps/A-3.labels.png')).toEqual(box.read('maps/a.labels.png'))
})
