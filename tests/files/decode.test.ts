import sharp from 'sharp'
import { expect, test } from 'vitest'
import { decodeImage } from '../../src/files/image/decode.ts'
import { expectSurvivesDamage } from './damage.ts'

const raw = { width: 24, height: 16, channels: 3 }
const PIXELS = Uint8Array.from(
  { length: 24 * 16 * 3 },
  (_, at) => [8 * (Math.floor(at / 3) % 24), 12 * Math.floor(at / 72), 90][at % 3],
)
const picture = () => sharp(PIXELS, { raw })
const FINE = { quality: 100, chromaSubsampling: '4:4:4' }
const largestDifference = (a, b) => Math.max(...Array.from(a, (value, at) => Math.abs(value - b[at])))

test.each([false, true])('reads a JPEG under any name (progressive: %s)', async (progressive) => {
  const image = await decodeImage(
    await picture()
      .jpeg({ ...FINE, progressive })
      .toBuffer(),
    'wrong.png',
  )
  expect(image).toMatchObject({ ...raw, alpha: null })
  expect(largestDifference(image.samples, PIXELS)).toBeLessThanOrEqual(3)
})

test.each([1, 2, 3, 4, 5, 6, 7, 8])('orientation %i turns JPEG and PNG alike', async (orientation) => {
  const tagged = picture().withMetadata({ orientation })
  const png = await decodeImage(await tagged.clone().png().toBuffer(), 'a.png')
  const jpeg = await decodeImage(await tagged.clone().jpeg(FINE).toBuffer(), 'a.jpg')
  const size = orientation >= 5 ? { width: 16, height: 24 } : { width: 24, height: 16 }
  expect([png, jpeg]).toMatchObject([size, size])
  expect(largestDifference(png.samples, jpeg.samples)).toBeLessThanOrEqual(3)
})

test('a colour profile is not applied', async () => {
  const bytes = await picture().withIccProfile('p3').jpeg(FINE).toBuffer()
  const profile = bytes.indexOf('ICC_PROFILE')
  expect(await decodeImage(bytes, 'a.jpg')).toEqual(
    await decodeImage(Buffer.from(bytes).fill('x', profile, profile + 11), 'a.jpg'),
  )
})

test('CMYK comes out as RGB, and is not inverted', async () => {
  const red = sharp({ create: { ...raw, background: '#ff0000' } })
  const image = await decodeImage(await red.toColourspace('cmyk').jpeg(FINE).toBuffer(), 'a.jpg')
  expect(image).toMatchObject({ ...raw, alpha: null })
  expect(largestDifference([255, 0, 0], image.samples)).toBeLessThan(40)
})

test('a cut or oversized JPEG is refused', async () => {
  const bytes = await picture().jpeg().toBuffer()
  await expect(decodeImage(bytes.subarray(0, -10), 'a.jpg')).rejects.toThrow(
    'Cannot read "a.jpg": the JPEG is cut short.',
  )
  const frame = bytes.indexOf(Buffer.of(0xff, 0xc0))
  await expect(decodeImage(bytes.fill(0x7f, frame + 5, frame + 9), 'a.jpg')).rejects.toThrow(
    /above the limit/,
  )
})

test.each([
  ['', /"a.png": the file is empty/],
  ['<!doctype html>', /"a.png": it is not a PNG/],
  ['\0\0\0\x18ftypheic', /HEIC.*Save it as/],
])('names what is wrong with %j', async (content, message) => {
  await expect(decodeImage(Buffer.from(content), 'a.png')).rejects.toThrow(message)
})

test('a damaged JPEG gives a result or a clear error', async () => {
  await expectSurvivesDamage(await picture().jpeg().toBuffer(), decodeImage)
})
