import { expect, test } from 'vitest'
import { encodePng } from '../../src/files/png/write.ts'
import { BLUE, HALVES, picture, RED } from '../api/examples.ts'
import { npyBytes, sandbox } from './sandbox.ts'

const COLORS = { 3: [10, 200, 30], 7: [250, 240, 0] }

async function withStrokes() {
  const box = sandbox()
  await box.writeImage('a.png', picture(HALVES, [RED, BLUE]))
  const samples = new Uint8Array(48).with(24, 7).with(23, 3)
  const palette = Uint8Array.from({ length: 32 }, (_, at) =>
    at % 4 === 3 ? 255 : (COLORS[at >> 2]?.[at % 4] ?? 0),
  )
  box.write('s.png', encodePng({ width: 8, height: 6, channels: 1, samples, palette }))
  return box
}

test('--scribbles keeps the IDs and colours of its file', async () => {
  const box = await withStrokes()
  const ids = HALVES.map((half) => [7, 3][half])
  expect(await box.run('segment a.png --scribbles s.png --out o.npy')).toMatchObject({ status: 0 })
  expect(box.npy('o.npy').values).toEqual(ids)
  await box.run('segment a.png --scribbles s.png --out o.png')
  expect(await box.rgb('o.png')).toEqual(ids.flatMap((id) => COLORS[id]))
})

test('--reach similar also takes the stripes that have no stroke', async () => {
  const box = sandbox()
  const [width, height] = [96, 48]
  const stripes = Array.from({ length: width * height }, (_, pixel) => Math.floor((pixel % width) / 24) % 2)
  await box.writeImage('a.png', { ...picture(stripes, [RED, BLUE]), width, height })
  const strokes = stripes.map((_, pixel) => ({ 12: 7, 36: 3 })[pixel % width] ?? 0)
  box.write('s.npy', npyBytes([height, width], strokes))
  await box.run('segment a.png --scribbles s.npy --reach similar --out o.npy')
  expect(box.npy('o.npy').values).toEqual(stripes.map((stripe) => [7, 3][stripe]))
})

test('--probabilities gives the IDs 1…K, and refuses strokes of any other', async () => {
  const box = await withStrokes()
  box.write('p.npy', npyBytes([2, 6, 8], [...HALVES, ...HALVES.map((half) => 1 - half)]))
  await box.run('segment a.png --probabilities p.npy --out o.npy')
  expect(box.npy('o.npy').values).toEqual(HALVES.map((half) => 2 - half))
  const run = await box.run('segment a.png --probabilities p.npy --scribbles s.png --out o.npy')
  expect(run).toMatchObject({ status: 1, stderr: expect.stringMatching(/s\.png.*ID 3, which is no label/) })
})
