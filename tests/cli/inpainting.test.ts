import { expect, test } from 'vitest'
import { BLUE, HALVES, HOLE, picture, RED, TORN } from '../api/examples.ts'
import { npyBytes, sandbox } from './sandbox.ts'

const WHOLE = [...picture(HALVES, [RED, BLUE]).data]

async function withTornImage() {
  const box = sandbox()
  await box.writeImage('a.png', picture(TORN, [RED, BLUE, [0, 255, 0]]))
  await box.writeImage('m.png', picture(HOLE, [[0], [255]]))
  return box
}

test('--inpainted writes the filled image', async () => {
  const box = await withTornImage()
  const run = await box.run('segment a.png --labels 2 --mask m.png --out o.png --inpainted f.png')
  expect(run).toMatchObject({ status: 0, stderr: '' })
  expect(await box.rgb('f.png')).toEqual(WHOLE)
})

test('one inverted mask serves several images, and names one of another size', async () => {
  const box = await withTornImage()
  await box.writeImage('b.png', { data: new Uint8Array(6), width: 3, height: 2 })
  box.write(
    'known.npy',
    npyBytes(
      [6, 8],
      HOLE.map((unknown) => 1 - unknown),
    ),
  )
  const run = await box.run(
    'segment b.png a.png --labels 2 --mask known.npy --invert-mask --out o --inpainted o',
  )
  expect(run).toMatchObject({ status: 1, stderr: expect.stringMatching(/b.png.*known.npy is 8×6.*3×2/) })
  expect(box.list('o')).toEqual(['a.inpainted.png', 'a.labels.png'])
  expect(await box.rgb('o/a.inpainted.png')).toEqual(WHOLE)
})

test.each([
  ['--inpainted f.png', 2, /--inpainted needs --mask/],
  ['--mask m.png --inpainted f.jpg', 2, /--inpainted must be a .png file/],
  ['--mask m.png --inpainted ./o.png', 2, /both name o.png/],
  ['--mask m.png --inpainted m.png', 2, /would replace the input/],
  ['--mask a.png', 1, /covers the whole image/],
  ['--mask a.png --invert-mask', 0, /warning: a.png masks no pixel/],
])('%s is answered in a sentence', async (flags, status, message) => {
  const box = await withTornImage()
  const run = await box.run(`segment a.png --labels 2 --out o.png ${flags}`)
  expect(run).toMatchObject({ status, stderr: expect.stringMatching(message) })
})
