import { expose, transfer } from 'comlink'
import { proposeColors } from '../../costs/propose-colors.ts'
import { createDocument, labelsFromColors } from '../../document/create.ts'
import type { Document } from '../../document/document.ts'
import type { Image } from '../../document/image.ts'
import { decodeImage } from '../../files/image/decode.ts'
import { encodeLabelPng, type LabelMap, type LabelStyle } from '../../files/label-map.ts'
import { InputError, messageOf } from '../../model/errors.ts'
import { imageRgba } from './rgba.ts'

const PROPOSED_LABELS = 4

async function openImage(file: Blob, name: string): Promise<Document> {
  const bytes = await file.arrayBuffer().catch((error: unknown) => {
    throw new InputError(`Cannot read ${name}: ${messageOf(error)}`)
  })
  const image = await decodeImage(new Uint8Array(bytes), name)
  const labels = labelsFromColors(proposeColors(image, PROPOSED_LABELS))
  const buffers = new Set([image.samples.buffer, image.alpha?.buffer])
  return transfer(
    createDocument(name, image, 'colors', labels),
    [...buffers].filter((buffer) => buffer instanceof ArrayBuffer),
  )
}

function labelPng(map: LabelMap, style: LabelStyle): Blob {
  return new Blob([encodeLabelPng(map, style)], { type: 'image/png' })
}

async function imageBitmap(image: Image): Promise<ImageBitmap> {
  const bitmap = await createImageBitmap(new ImageData(imageRgba(image), image.width, image.height))
  return transfer(bitmap, [bitmap])
}

const jobs = { openImage, proposeColors, labelPng, imageBitmap }
export type FileJobs = typeof jobs

expose(jobs)
