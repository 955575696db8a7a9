import type { Choices } from '../api/choices.ts'
import { readLabelSource } from '../api/label-source.ts'
import { readMaskSense } from '../api/mask.ts'
import type { OptionReader } from '../api/option-reader.ts'
import { documentTask, volumeTask, type Task } from '../api/task.ts'
import { distinctColor } from '../document/create.ts'
import type { Document } from '../document/document.ts'
import type { Image } from '../document/image.ts'
import { isEmpty, type Marks } from '../document/marks.ts'
import { assertLayerFits } from '../document/mask.ts'
import { decodeImage } from '../files/image/decode.ts'
import type { LabelMap } from '../files/label-map.ts'
import { decodeMask } from '../files/mask.ts'
import { readNpy } from '../files/npy.ts'
import { readProbabilityArray } from '../files/probabilities.ts'
import { probabilitiesFrom } from '../files/probability-array.ts'
import { decodeStrokes } from '../files/strokes.ts'
import { InputError } from '../model/errors.ts'
import { sameShape, type Shape } from '../model/grid.ts'
import { MAX_LABELS, MIN_LABELS } from '../model/problem.ts'
import { readBytes } from './disk.ts'
import { complain } from './terminal.ts'

/** An input file in memory. */
export interface Loaded {
  readonly task: Task
  readonly shape: Shape
  readonly legend: LabelMap['legend']
  /** Only for an image. */
  readonly document?: Document
}

export type Loader = (path: string, choices: Choices) => Promise<Loaded>

async function readMaskFlag(options: OptionReader): Promise<Marks | undefined> {
  const sense = readMaskSense(options)
  const path = options.text('mask')
  if (path === undefined) return undefined
  const mask = sense(await decodeMask(await readBytes(path), path))
  if (isEmpty(mask)) complain(`warning: ${path} masks no pixel, so nothing is filled in.`)
  return mask
}

/** The file of a flag, read once for all inputs. */
async function readFlagged<T>(
  options: OptionReader,
  key: string,
  decode: (bytes: Uint8Array, name: string) => Promise<T>,
): Promise<T | undefined> {
  const path = options.text(key)
  return path === undefined ? undefined : decode(await readBytes(path), path)
}

export async function imageLoader(options: OptionReader): Promise<Loader> {
  const source = readLabelSource(options)
  const mask = await readMaskFlag(options)
  const scribbles = await readFlagged(options, 'scribbles', decodeStrokes)
  const array = await readFlagged(options, 'probabilities', readProbabilityArray)
  const documentOf = (path: string, image: Image): Document => {
    const about = (kind: string, key: string): string =>
      `Cannot label ${path}: the ${kind} ${options.text(key)}`
    if (mask) assertLayerFits(mask, image, about('mask', 'mask'))
    if (scribbles) assertLayerFits(scribbles.strokes, image, about('stroke image', 'scribbles'))
    const probabilities = array && probabilitiesFrom(array, image, about('file', 'probabilities'))
    try {
      return source(path, image, { mask, scribbles, probabilities })
    } catch (error) {
      if (!scribbles || !(error instanceof InputError)) throw error
      throw new InputError(`Cannot label ${path} with ${options.text('scribbles')}. ${error.message}`)
    }
  }
  return async (path, choices) => {
    const image = await decodeImage(await readBytes(path), path)
    const document = documentOf(path, image)
    return {
      task: documentTask(document, choices),
      shape: [image.height, image.width],
      legend: document.labels,
      document,
    }
  }
}

interface FloatFile {
  readonly shape: Shape
  readonly values: Float32Array
  /** "costs.npy is shaped 3×4". */
  readonly described: string
}

async function readFloatFile(path: string): Promise<FloatFile> {
  const { shape, data } = readNpy(await readBytes(path), path)
  return {
    shape,
    values: data instanceof Float32Array ? data : new Float32Array(data),
    described: shape.length > 0 ? `${path} is shaped ${shape.join('×')}` : `${path} holds a single number`,
  }
}

export async function volumeLoader(options: OptionReader): Promise<Loader> {
  const weightsPath = options.text('weights')
  const weights = weightsPath === undefined ? null : await readFloatFile(weightsPath)
  return async (path, choices) => {
    const costs = await readFloatFile(path)
    const shape = costs.shape.slice(0, -1)
    const labels = costs.shape[shape.length]
    if (shape.length < 2 || shape.length > 3 || labels < MIN_LABELS || labels > MAX_LABELS) {
      throw new InputError(
        `${costs.described}, but costs must be shaped H×W×L or D×H×W×L, with ${MIN_LABELS} to ${MAX_LABELS} labels on the last axis.`,
      )
    }
    if (weights && !sameShape(weights.shape, shape)) {
      throw new InputError(
        `${weights.described}, but the weights for ${path} must be shaped ${shape.join('×')}.`,
      )
    }
    return {
      task: volumeTask({ shape, labels, costs: costs.values, weights: weights?.values ?? null }, choices),
      shape,
      legend: Array.from({ length: labels }, (_, id) => ({ id, color: distinctColor(id) })),
    }
  }
}
