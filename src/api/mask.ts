import { complementOf, type Marks } from '../document/marks.ts'
import { assertMaskFits, type Size } from '../document/mask.ts'
import { thresholdMask } from '../files/mask-threshold.ts'
import { InputError } from '../model/errors.ts'
import { isNumberList } from './arrays.ts'
import { isRecord, OptionError, type OptionReader } from './option-reader.ts'
import { channelsOf, readPixels } from './pixels.ts'

const MASK_RULE = 'a flat array with a number or a boolean for each pixel, or an object like an ImageData'

/** Refuses an option that would do nothing without a mask. */
export function assertMaskGiven(options: OptionReader, key: string): void {
  if (!options.raw(key) || options.raw('mask') !== undefined) return
  throw new OptionError(`${options.nameOf(key)} needs ${options.nameOf('mask')}.`)
}

/** Gives what turns a mask, as it was given, into the unknown pixels. */
export function readMaskSense(options: OptionReader): (mask: Marks) => Marks {
  const inverted = options.boolean('invertMask')
  assertMaskGiven(options, 'invertMask')
  return inverted ? complementOf : (mask) => mask
}

function readMarks(options: OptionReader, size: Size): Marks {
  const { width, height } = size
  const value = options.raw('mask')
  if (isRecord(value)) {
    const pixels = readPixels(options, 'mask')
    assertMaskFits(pixels, size)
    return thresholdMask({ width, height, channels: channelsOf(pixels), samples: pixels.data })
  }
  const samples = Array.isArray(value)
    ? value.map((item) => (typeof item === 'boolean' ? Number(item) : item))
    : value
  if (!isNumberList(samples)) return options.refuse('mask', MASK_RULE)
  if (samples.length !== width * height) {
    throw new InputError(
      `The mask has ${samples.length} values, but the image's ${width}×${height} pixels need ${width * height}.`,
    )
  }
  for (let at = 0; at < samples.length; at++) {
    if (!Number.isFinite(samples[at])) throw new InputError(`The mask holds ${samples[at]} at index ${at}.`)
  }
  return thresholdMask({ width, height, channels: 1, samples })
}

/** The options `mask` and `invertMask`. */
export function readMask(options: OptionReader, size: Size): Marks | undefined {
  const sense = readMaskSense(options)
  return options.raw('mask') === undefined ? undefined : sense(readMarks(options, size))
}
