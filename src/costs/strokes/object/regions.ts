import { blurred } from '../planes.ts'
import type { WorkingImage } from '../working-image.ts'
import type { Graph } from './graph.ts'
import { findSuperpixels, type Superpixels } from './superpixels.ts'
import { emptyTable, type Table } from './table.ts'

const TEXTURES = 9

export interface Borders extends Graph {
  /** In units of the spacing. */
  readonly lengths: Float32Array
  /** The mean colour gradient along each. */
  readonly contrasts: Float32Array
}

/** An image as a few thousand small regions. */
export interface Regions extends Superpixels {
  readonly areas: Float32Array
  /** Mean L*, a* and b*. */
  readonly colors: Table
  /** From the image's centre, in units of √(width · height). */
  readonly positions: Table
  /** Log energies: two bands of detail, four directions, two of chroma, and the whole gradient. */
  readonly textures: Table
  readonly borders: Borders
}

/** Adds each pixel's texture to its region's, and returns the length of the colour gradient. */
function sumTextures(
  image: WorkingImage,
  smooth: WorkingImage,
  owners: Int32Array,
  sums: Float32Array,
): Float32Array {
  const { width, height } = image
  const [light, a, b] = smooth.lab
  const sharp = image.lab[0]
  const soft = blurred(blurred(blurred(light, image), image), image)
  const gradients = new Float32Array(owners.length)
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixel++) {
      const left = x > 0 ? pixel - 1 : pixel
      const right = x < width - 1 ? pixel + 1 : pixel
      const up = y > 0 ? pixel - width : pixel
      const down = y < height - 1 ? pixel + width : pixel
      const across = light[right] - light[left]
      const along = light[down] - light[up]
      const ofA = (a[right] - a[left]) ** 2 + (a[down] - a[up]) ** 2
      const ofB = (b[right] - b[left]) ** 2 + (b[down] - b[up]) ** 2
      const at = TEXTURES * owners[pixel]
      gradients[pixel] = Math.sqrt(across * across + along * along + ofA + ofB)
      // Square roots keep one strong edge from outweighing a region's own texture.
      sums[at] += Math.sqrt(Math.abs(sharp[pixel] - light[pixel]))
      sums[at + 1] += Math.sqrt(Math.abs(light[pixel] - soft[pixel]))
      sums[at + 2] += Math.sqrt(Math.abs(across))
      sums[at + 3] += Math.sqrt(Math.abs(along))
      sums[at + 4] += Math.sqrt(Math.abs(across + along) * Math.SQRT1_2)
      sums[at + 5] += Math.sqrt(Math.abs(across - along) * Math.SQRT1_2)
      sums[at + 6] += Math.sqrt(Math.sqrt(ofA))
      sums[at + 7] += Math.sqrt(Math.sqrt(ofB))
      sums[at + 8] += Math.sqrt(gradients[pixel])
    }
  }
  return gradients
}

function findBorders(
  { count, owners, spacing }: Superpixels,
  width: number,
  gradients: Float32Array,
): Borders {
  const edges = new Map<number, number>()
  const [lengths, sums]: number[][] = [[], []]
  const cross = (pixel: number, next: number): void => {
    const key = Math.min(owners[pixel], owners[next]) * count + Math.max(owners[pixel], owners[next])
    const edge = edges.get(key) ?? edges.size
    if (edge === lengths.length) edges.set(key, edge)
    lengths[edge] = (lengths[edge] ?? 0) + 1
    sums[edge] = (sums[edge] ?? 0) + Math.max(gradients[pixel], gradients[next])
  }
  for (let pixel = 0; pixel < owners.length; pixel++) {
    if ((pixel + 1) % width > 0 && owners[pixel] !== owners[pixel + 1]) cross(pixel, pixel + 1)
    if (pixel + width < owners.length && owners[pixel] !== owners[pixel + width]) cross(pixel, pixel + width)
  }
  return {
    nodes: count,
    from: Int32Array.from(edges.keys(), (key) => Math.floor(key / count)),
    to: Int32Array.from(edges.keys(), (key) => key % count),
    lengths: Float32Array.from(lengths, (length) => length / spacing),
    contrasts: Float32Array.from(sums, (sum, edge) => sum / lengths[edge]),
  }
}

export function findRegions(image: WorkingImage): Regions {
  const { width, height, lab } = image
  const smooth = { width, height, lab: lab.map((plane) => blurred(plane, image)) }
  const superpixels = findSuperpixels(smooth)
  const { count, owners } = superpixels
  const areas = new Float32Array(count)
  const [colors, positions, textures] = [3, 2, TEXTURES].map((columns) => emptyTable(count, columns))
  const unit = Math.sqrt(width * height)
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixel++) {
      const owner = owners[pixel]
      areas[owner]++
      for (let c = 0; c < 3; c++) colors.values[3 * owner + c] += lab[c][pixel]
      positions.values[2 * owner] += (x + 0.5 - width / 2) / unit
      positions.values[2 * owner + 1] += (y + 0.5 - height / 2) / unit
    }
  }
  const gradients = sumTextures(image, smooth, owners, textures.values)
  for (const { columns, values } of [colors, positions, textures]) {
    values.set(values.map((sum, at) => sum / areas[Math.floor(at / columns)]))
  }
  textures.values.set(textures.values.map((root) => 2 * Math.log(root + 0.2)))
  return {
    ...superpixels,
    areas,
    colors,
    positions,
    textures,
    borders: findBorders(superpixels, width, gradients),
  }
}
