import type { Image } from '../document/image.ts'

/** Gives each fully transparent pixel the colour of a nearest visible one, so that what it hides has no effect. */
export function fillUnknown(image: Image): Image {
  const { width, channels, alpha } = image
  if (!alpha?.includes(0)) return image
  const samples = image.samples.slice()
  const reached = alpha.slice()
  const queue = new Int32Array(alpha.length)
  let length = 0
  const spread = (from: number, to: number): void => {
    if (reached[to] !== 0) return
    reached[to] = 1
    for (let c = 0; c < channels; c++) samples[to * channels + c] = samples[from * channels + c]
    queue[length++] = to
  }
  for (let pixel = 0; pixel < alpha.length; pixel++) if (alpha[pixel] !== 0) queue[length++] = pixel
  for (let next = 0; next < length; next++) {
    const pixel = queue[next]
    if (pixel % width > 0) spread(pixel, pixel - 1)
    if (pixel % width < width - 1) spread(pixel, pixel + 1)
    if (pixel >= width) spread(pixel, pixel - width)
    if (pixel + width < alpha.length) spread(pixel, pixel + width)
  }
  return { ...image, samples }
}
