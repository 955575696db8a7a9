import { expect, test } from 'vitest'
import { segment } from '../../src/index.ts'
import { BLUE, HALVES, HOLE, picture, RED, TORN } from './examples.ts'

const GREEN = [0, 255, 0]
/** The halves, with the labels 2 and 3 for their parts of the hole. */
const FILLED = HALVES.map((label, pixel) => label + 2 * HOLE[pixel])
const options = { image: picture(TORN, [RED, BLUE, GREEN]), labels: 2, backend: 'cpu' }

test.each([
  { mask: Uint8Array.from(HOLE) },
  { mask: HOLE.map((unknown) => !unknown), invertMask: true },
  {
    mask: picture(HOLE, [
      [0, 0, 0, 0],
      [0, 0, 0, 255],
    ]),
  },
])('fills masked pixels, which have no say in the colours: %#', async (masking) => {
  const { inpainted } = await segment({ ...options, ...masking })
  expect(inpainted).toEqual(picture(HALVES, [RED, BLUE]))
})

test('keeps unmasked pixels, alpha and the type of the data', async () => {
  const rgba = (fills) => picture(FILLED, [[0.9, 0.1, 0, 0.3], [0, 0.2, 0.8, 1], ...fills], Float32Array)
  const { inpainted } = await segment({
    image: rgba([
      [0, 1, 0, 0.5],
      [0, 1, 0, 0.7],
    ]),
    colors: '#f00,#00f',
    mask: HOLE,
    backend: 'cpu',
  })
  expect(inpainted).toEqual(
    rgba([
      [1, 0, 0, 0.5],
      [0, 0, 1, 0.7],
    ]),
  )
})

test('a grey image stays grey unless a label has a hue', async () => {
  const grey = { image: picture(TORN, [[10], [250], [99]]), mask: HOLE, backend: 'cpu' }
  expect((await segment({ ...grey, levels: 2 })).inpainted).toEqual(
    picture(FILLED, [[10], [250], [0], [255]]),
  )
  expect((await segment({ ...grey, colors: '#000,#ff0' })).inpainted).toEqual(
    picture(FILLED, [
      [10, 10, 10],
      [250, 250, 250],
      [0, 0, 0],
      [255, 255, 0],
    ]),
  )
})

test.each([
  [{ mask: HOLE.map(() => 1) }, /covers the whole image/],
  [{ mask: [0, 1] }, /2 values.*8×6/],
  [{ mask: { data: Uint8Array.from(HOLE), width: 6, height: 8 } }, /6×8.*8×6/],
  [{ mask: HOLE.with(3, NaN) }, /NaN at index 3/],
  [{ mask: 'mask.png' }, /"mask" must be a flat array/],
  [{ invertMask: true }, /"invertMask" needs "mask"/],
])('refuses a wrong mask: %#', (masking, message) =>
  expect(segment({ ...options, ...masking })).rejects.toThrow(message),
)
