import sharp from 'sharp'
import { describe, expect, test } from 'vitest'
import { decodeImage, isLossy } from '../../src/files/image/decode.ts'
import { decodeStrokes } from '../../src/files/strokes.ts'
import { expectSurvivesDamage } from './damage.ts'

const raw = { width: 6, height: 4, channels: 3 }
const PIXELS = Uint8Array.from({ length: 72 }, (_, at) => (at * 37) % 256)
const picture = () => sharp(PIXELS, { raw })
const EXACT = { webp: { lossless: true }, avif: { lossless: true, effort: 0 }, gif: { dither: 0 } }
const save = (image, format) => image[format](EXACT[format]).toBuffer()

async function warningsOf(bytes) {
  const warnings = []
  await decodeImage(bytes, 'a', { onWarning: (warning) => warnings.push(warning) })
  return warnings
}

describe.each(['webp', 'gif', 'avif'])('%s', (format) => {
  test('gives its stored values, under any name and with no warning', async () => {
    const bytes = await save(picture(), format)
    expect(await decodeImage(bytes, 'a.png')).toEqual({ ...raw, samples: PIXELS, alpha: null })
    expect(await warningsOf(bytes)).toEqual([])
  })

  test('holds strokes on transparency', async () => {
    const layer = sharp(Uint8Array.of(255, 0, 0, 255, 9, 9, 9, 0), {
      raw: { width: 2, height: 1, channels: 4 },
    })
    const bytes = await save(layer, format)
    expect([...(await decodeImage(bytes, 'a')).alpha]).toEqual([255, 0])
    expect((await decodeStrokes(bytes, 'a')).legend).toEqual([{ id: 1, color: [1, 0, 0] }])
  })

  test('is refused when cut, and survives other damage', async () => {
    const bytes = await save(picture(), format)
    await expect(decodeImage(bytes.subarray(0, -8), 'a')).rejects.toThrow('is cut short')
    await expectSurvivesDamage(bytes, decodeImage)
  })
})

describe.each(['webp', 'avif'])('%s', (format) => {
  test.each([2, 3, 4, 5, 6, 7, 8])('is turned by orientation %i as a PNG is', async (orientation) => {
    const tagged = () => picture().withMetadata({ orientation })
    expect(await decodeImage(await save(tagged(), format), 'a')).toEqual(
      await decodeImage(await tagged().png().toBuffer(), 'a'),
    )
  })

  test('is refused as strokes when lossy', async () => {
    const bytes = await picture()[format]({ effort: 0 }).toBuffer()
    expect(isLossy(bytes)).toBe(true)
    await expect(decodeStrokes(bytes, 'a')).rejects.toThrow('lossy compression')
  })
})

test.each(['webp', 'gif'])('an animated %s gives its first frame, and says so', async (format) => {
  const bytes = await save(sharp(PIXELS, { raw: { ...raw, pageHeight: 2 } }), format)
  expect(await decodeImage(bytes, 'a')).toMatchObject({ height: 2, samples: PIXELS.subarray(0, 36) })
  expect(await warningsOf(bytes)).toEqual([expect.stringContaining('first frame')])
})

test('a deep AVIF says that it is read at 8 bits', async () => {
  const bytes = await picture().avif({ bitdepth: 10, effort: 0 }).toBuffer()
  expect(await warningsOf(bytes)).toEqual([expect.stringContaining('more than 8 bits')])
})

test('an AVIF is not taken for HEIC when its main brand is the one they share', async () => {
  const bytes = (await save(picture(), 'avif')).fill('mif1', 8, 12)
  expect((await decodeImage(bytes, 'a')).samples).toEqual(PIXELS)
})
