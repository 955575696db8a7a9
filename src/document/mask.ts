import { InputError } from '../model/errors.ts'
import type { Image } from './image.ts'
import { forEachRun, isEmpty, markedCount, type Marks } from './marks.ts'
import type { Size } from './size.ts'

/** `subject` starts the sentence: "The mask", or a file's name. */
export function assertLayerFits(layer: Size, image: Size, subject: string): void {
  if (layer.width === image.width && layer.height === image.height) return
  throw new InputError(
    `${subject} is ${layer.width}×${layer.height} pixels, but the image is ${image.width}×${image.height}. ` +
      'It must have the size of its image.',
  )
}

export function assertMaskFits(mask: Size, image: Size, subject = 'The mask'): void {
  assertLayerFits(mask, image, subject)
}

export function assertMaskLeavesData(mask: Marks): void {
  if (markedCount(mask) < mask.width * mask.height) return
  throw new InputError(
    'The mask covers the whole image, so nothing is left to fill it from. It should mark the unknown pixels only.',
  )
}

/** The image with its masked pixels transparent, which hides them from costs and colour proposals alike. */
export function knownPart(image: Image, mask: Marks): Image {
  if (isEmpty(mask)) return image
  const { width, height } = image
  const alpha = image.alpha?.slice() ?? new Uint8Array(width * height).fill(255)
  forEachRun(mask, (y, start, end) => alpha.fill(0, y * width + start, y * width + end))
  return { ...image, alpha }
}
