import { describe, expect, test } from 'vitest'
import { InputError, MatrixError, segment, solve } from '../../src/index.ts'
import { BLUE, COSTS, HALVES, HEIGHT, picture, RED, roughCosts, SPECKLED, WIDTH } from './examples.ts'

const volume = { costs: COSTS, shape: [HEIGHT, WIDTH], labels: 2, lambda: 0.5, backend: 'cpu' }
const ids = (labels) => labels.map((label) => label + 1)

describe('solve', () => {
  test('finds the best labelling, between true bounds', async () => {
    const steps = []
    const result = await solve({ ...volume, gap: 1e-4, onProgress: (progress) => steps.push(progress) })
    expect([...result.labels]).toEqual(HALVES)
    expect(result).toMatchObject({ backend: 'cpu', relaxation: 'euclidean', converged: true })
    expect(result.labelEnergy).toBeCloseTo(4, 5)
    expect(result.dual).toBeLessThanOrEqual(4 + 1e-6)
    expect(result.relativeGap).toBeLessThanOrEqual(1e-4)
    expect(HALVES.map((label, pixel) => Math.round(result.relaxed[2 * pixel + label]))).not.toContain(0)
    expect(steps.at(-1).iterations).toBe(result.iterations)
  })

  test('takes plain arrays, a matrix and weights, and unset options', async () => {
    const potential = [Float64Array.of(0, 2), [2, 0]]
    const weights = HALVES.map(() => 0.01)
    const result = await solve({ ...volume, costs: [...COSTS], potential, weights, gap: undefined })
    expect([...result.labels]).toEqual(SPECKLED)
    expect(result.labelEnergy).toBeCloseTo(0.01 * (HEIGHT + 2 + Math.SQRT2), 5)
  })

  test('offers a repair for a matrix that is no metric', async () => {
    const three = { ...volume, costs: roughCosts(12), shape: [2, 2], labels: 3 }
    const error = await solve({
      ...three,
      potential: [
        [0, 1, 5],
        [1, 0, 1],
        [5, 1, 0],
      ],
    }).catch((thrown) => thrown)
    expect(error).toBeInstanceOf(MatrixError)
    expect(error.message).toMatch(/label 0 and label 2.*through label 1/)
    expect(error.repaired[0]).toEqual([0, 1, 2])
    expect(await solve({ ...three, potential: error.repaired })).toMatchObject({ converged: true })
  })

  test('stops when aborted, before it starts or on its way', async () => {
    await expect(solve({ ...volume, signal: AbortSignal.abort() })).rejects.toMatchObject({
      name: 'AbortError',
    })
    const stop = new AbortController()
    const endless = { ...volume, costs: roughCosts(64 * 64 * 3), shape: [64, 64], labels: 3, gap: 0 }
    const solving = solve({ ...endless, signal: stop.signal, onProgress: () => stop.abort() })
    await expect(solving).rejects.toMatchObject({ name: 'AbortError' })
  })

  test.each([
    [{ costs: undefined }, /"costs" is missing/],
    [{ costs: [[1, 2]] }, /"costs" must be a Float32Array/],
    [{ costs: COSTS.with(3, NaN) }, /label 1 at row 0, column 1 is NaN/],
    [{ shape: '6x8' }, /"shape" must be \[height, width\]/],
    [{ shape: [6, 9] }, /needs 108 costs, but there are 96/],
    [{ labels: 1e9 }, /"labels" must be a whole number from 2 to 256/],
    [{ lambda: '1' }, /"lambda" must be a finite number of at least 0, not "1"/],
    [{ max_iterations: 5 }, /no option "max_iterations". Did you mean maxIterations\?/],
    [{ rounding: 'bets' }, /Did you mean best\?/],
    [{ potential: 'color' }, /no colours/],
    [{ potential: [0, 1, 1, 0] }, /array of rows/],
    [{ signal: new AbortController() }, /"signal" must be an AbortSignal/],
    [{ onProgress: true }, /"onProgress" must be a function/],
  ])('refuses wrong options: %#', async (change, message) => {
    const error = await solve({ ...volume, ...change }).catch((thrown) => thrown)
    expect(error).toBeInstanceOf(InputError)
    expect(error.message).toMatch(message)
  })

  test('refuses a call without options', () => expect(solve()).rejects.toThrow(/object of options/))
})

describe('segment', () => {
  const options = { colors: ['#ff0000', '#0000ff'], lambda: 0, backend: 'cpu' }
  const image = picture(SPECKLED, [RED, BLUE])

  test('gives IDs and their legend', async () => {
    const result = await segment({ ...options, image })
    expect([...result.labels]).toEqual(ids(SPECKLED))
    expect(result.legend).toEqual([
      { id: 1, color: '#ff0000' },
      { id: 2, color: '#0000ff' },
    ])
  })

  test('fills in transparent pixels of RGBA data', async () => {
    const data = Uint8ClampedArray.from(
      SPECKLED.flatMap((label, pixel) => [...[RED, BLUE][label], label === HALVES[pixel] ? 255 : 0]),
    )
    const result = await segment({ ...options, lambda: 0.05, image: { ...image, data } })
    expect([...result.labels]).toEqual(ids(HALVES))
  })

  test('reaches the ID 256 with grey levels from floats', async () => {
    const grey = { data: Float32Array.of(0, 100 / 255, 1), width: 3, height: 1 }
    const result = await segment({ image: grey, levels: 256, lambda: 0, backend: 'cpu' })
    expect([...result.labels]).toEqual([1, 101, 256])
  })

  test.each([
    [{ image: undefined }, /"image" is missing/],
    [{ image: { ...image, width: 0 } }, /"image.width" must be a whole number/],
    [{ image: { ...image, width: 12 } }, /needs 72 \(grey\), 216 \(RGB\) or 288 \(RGBA\) values/],
    [
      { image: { ...image, data: Float32Array.from(image.data) } },
      /between 0 and 1.*row 0, column 0 holds 255/,
    ],
    [{ colors: undefined }, /needs a source of labels/],
    [{ levels: 3 }, /one source of labels/],
    [{ colors: ['#f00', 'blue'] }, /"blue" is not a colour/],
    [{ colors: [RED, BLUE] }, /a list of colours/],
  ])('refuses wrong options: %#', (change, message) =>
    expect(segment({ ...options, image, ...change })).rejects.toThrow(message),
  )
})
