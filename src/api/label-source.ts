import { proposeColors } from '../costs/propose-colors.ts'
import { createDocument, greyLevels, labelsFromColors } from '../document/create.ts'
import type { Document, Label, Source } from '../document/document.ts'
import type { Image } from '../document/image.ts'
import { emptyMarks, type Marks } from '../document/marks.ts'
import { knownPart } from '../document/mask.ts'
import { parseColor, type Rgb } from '../model/color.ts'
import { assertLabelCount, MAX_LABELS, MIN_LABELS } from '../model/problem.ts'
import { OptionError, type OptionReader } from './option-reader.ts'
import { listed } from './wording.ts'

/** Gives an image its labels. */
export type LabelSource = (name: string, image: Image, mask?: Marks) => Document

/** Chooses labels from the part of an image that is known. */
type Labeler = (known: Image) => { source: Source; labels: readonly Label[] }

export function readLabelCount(options: OptionReader, key: string): number {
  return options.integer(key, MIN_LABELS, MAX_LABELS) ?? options.refuse(key, 'the number of labels')
}

function readColors(options: OptionReader): Rgb[] {
  const value = options.raw('colors')
  const texts: unknown = typeof value === 'string' ? value.split(',') : value
  if (!Array.isArray(texts) || !Array.from(texts).every((text) => typeof text === 'string')) {
    return options.refuse('colors', "a list of colours, such as ['#000000', '#ff8800']")
  }
  return options.parsing('colors', () => {
    const colors = texts.map(parseColor)
    assertLabelCount(colors.length)
    return colors
  })
}

const SOURCES: Readonly<Record<string, (options: OptionReader) => Labeler>> = {
  colors(options) {
    const labels = labelsFromColors(readColors(options))
    return () => ({ source: 'colors', labels })
  },
  labels(options) {
    const count = readLabelCount(options, 'labels')
    return (known) => ({ source: 'colors', labels: labelsFromColors(proposeColors(known, count)) })
  },
  levels(options) {
    const labels = labelsFromColors(greyLevels(readLabelCount(options, 'levels')))
    return () => ({ source: 'levels', labels })
  },
}

export const SOURCE_KEYS: readonly string[] = Object.keys(SOURCES)

function readLabeler(options: OptionReader): Labeler {
  const given = SOURCE_KEYS.filter((key) => options.raw(key) !== undefined)
  if (given.length === 1) return SOURCES[given[0]](options)
  throw new OptionError(
    given.length === 0
      ? `segment needs a source of labels: ${listed(SOURCE_KEYS.map(options.nameOf), 'or')}.`
      : `segment takes one source of labels, but was given ${listed(given.map(options.nameOf), 'and')}.`,
  )
}

export function readLabelSource(options: OptionReader): LabelSource {
  const labeler = readLabeler(options)
  return (name, image, mask = emptyMarks(image.width, image.height)) => {
    const { source, labels } = labeler(knownPart(image, mask))
    return { ...createDocument(name, image, source, labels), mask }
  }
}
