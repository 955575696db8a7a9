import type { WorkingImage } from '../working-image.ts'
import type { Regions } from './regions.ts'

/** The Lab distance at which a neighbouring region's say in a pixel halves. */
const COLOR_RANGE = 8
const SOURCES = 3

/** For each pixel, the regions whose costs it takes, and their shares. Costs so follow colour within a region. */
export interface Blend {
  readonly sources: Int32Array
  readonly shares: Float32Array
}

export function findBlend(
  image: WorkingImage,
  regions: Regions,
  bordersOf: readonly (readonly number[])[],
): Blend {
  const { width, height } = image
  const [l, a, b] = image.lab
  const { owners, borders, spacing } = regions
  const unit = Math.sqrt(width * height)
  const centers = regions.positions.values.map(
    (value, at) => value * unit + ((at & 1 ? height : width) - 1) / 2,
  )
  const colors = regions.colors.values
  const around = bordersOf.map((edges, region) =>
    Int32Array.of(region, ...edges.map((edge) => borders.from[edge] + borders.to[edge] - region)),
  )
  const sources = new Int32Array(SOURCES * owners.length)
  const shares = new Float32Array(sources.length)
  const [byColor, byPlace] = [COLOR_RANGE ** -2, spacing ** -2]
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixel++) {
      const first = SOURCES * pixel
      const near = around[owners[pixel]]
      for (let index = 0; index < near.length; index++) {
        const region = near[index]
        const color =
          (l[pixel] - colors[3 * region]) ** 2 +
          (a[pixel] - colors[3 * region + 1]) ** 2 +
          (b[pixel] - colors[3 * region + 2]) ** 2
        const place = 1 + byPlace * ((x - centers[2 * region]) ** 2 + (y - centers[2 * region + 1]) ** 2)
        const share = 1 / ((1 + byColor * color) * place * place)
        let at = first + SOURCES - 1
        if (share <= shares[at]) continue
        for (; at > first && shares[at - 1] < share; at--) {
          shares[at] = shares[at - 1]
          sources[at] = sources[at - 1]
        }
        shares[at] = share
        sources[at] = region
      }
      const total = shares[first] + shares[first + 1] + shares[first + 2]
      for (let at = first; at < first + SOURCES; at++) shares[at] /= total
    }
  }
  return { sources, shares }
}

/** From one value for each region and label to grid × labels. */
export function spreadToPixels({ sources, shares }: Blend, byLabel: readonly Float32Array[]): Float32Array {
  const labels = byLabel.length
  const result = new Float32Array((sources.length / SOURCES) * labels)
  byLabel.forEach((values, label) => {
    for (let at = 0, out = label; at < sources.length; at += SOURCES, out += labels) {
      result[out] =
        shares[at] * values[sources[at]] +
        shares[at + 1] * values[sources[at + 1]] +
        shares[at + 2] * values[sources[at + 2]]
    }
  })
  return result
}
