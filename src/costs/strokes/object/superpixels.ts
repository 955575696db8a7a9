import type { WorkingImage } from '../working-image.ts'

const WANTED = 2200
/** The Lab distance that counts as much as one grid step. */
const COMPACTNESS = 14
const ROUNDS = 4
/** Pieces below this share of a grid cell join a neighbour. */
const SMALLEST_SHARE = 0.2

export interface Superpixels {
  readonly count: number
  /** For each pixel. */
  readonly owners: Int32Array
  /** The usual distance between two neighbours, in pixels. */
  readonly spacing: number
}

/** For each cluster: the sums of L*, a*, b*, x and y, and the number of pixels. */
function clusterSums(
  { width, height, lab: [l, a, b] }: WorkingImage,
  owners: Int32Array,
  count: number,
): Float64Array {
  const sums = new Float64Array(6 * count)
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixel++) {
      const at = 6 * owners[pixel]
      sums[at] += l[pixel]
      sums[at + 1] += a[pixel]
      sums[at + 2] += b[pixel]
      sums[at + 3] += x
      sums[at + 4] += y
      sums[at + 5]++
    }
  }
  return sums
}

function reassign(image: WorkingImage, owners: Int32Array, sums: Float64Array, spacing: number): void {
  const { width, height } = image
  const [l, a, b] = image.lab
  const nearest = new Float32Array(owners.length).fill(Infinity)
  const stiffness = (COMPACTNESS / spacing) ** 2
  for (let cluster = 0, at = 0; at < sums.length; cluster++, at += 6) {
    const size = sums[at + 5]
    const meanL = sums[at] / size
    const meanA = sums[at + 1] / size
    const meanB = sums[at + 2] / size
    const centerX = sums[at + 3] / size
    const centerY = sums[at + 4] / size
    if (size === 0) continue
    const left = Math.max(0, Math.ceil(centerX - spacing)) | 0
    const right = Math.min(width - 1, centerX + spacing) | 0
    const bottom = Math.min(height - 1, centerY + spacing) | 0
    for (let y = Math.max(0, Math.ceil(centerY - spacing)) | 0; y <= bottom; y++) {
      const rise = (y - centerY) ** 2
      for (let x = left, pixel = y * width + x; x <= right; x++, pixel++) {
        const color = (l[pixel] - meanL) ** 2 + (a[pixel] - meanA) ** 2 + (b[pixel] - meanB) ** 2
        const distance = color + stiffness * (rise + (x - centerX) ** 2)
        if (distance < nearest[pixel]) {
          nearest[pixel] = distance
          owners[pixel] = cluster
        }
      }
    }
  }
}

/** Numbers the connected pieces of the clusters. A small one joins the earlier neighbour that it most resembles. */
function connect({ width, lab }: WorkingImage, clusters: Int32Array, spacing: number): Superpixels {
  const owners = new Int32Array(clusters.length).fill(-1)
  const piece = new Int32Array(clusters.length)
  const means: number[][] = []
  let size = 0
  let neighbors: number[] = []
  const visit = (pixel: number, cluster: number): void => {
    if (owners[pixel] < 0 && clusters[pixel] === cluster) owners[(piece[size++] = pixel)] = means.length
    else if (owners[pixel] >= 0 && owners[pixel] < means.length) neighbors.push(owners[pixel])
  }
  for (let first = 0; first < clusters.length; first++) {
    if (owners[first] >= 0) continue
    ;[size, neighbors] = [0, []]
    visit(first, clusters[first])
    for (let next = 0; next < size; next++) {
      const pixel = piece[next]
      if (pixel % width > 0) visit(pixel - 1, clusters[first])
      if (pixel % width < width - 1) visit(pixel + 1, clusters[first])
      if (pixel >= width) visit(pixel - width, clusters[first])
      if (pixel + width < clusters.length) visit(pixel + width, clusters[first])
    }
    const pixels = piece.subarray(0, size)
    const mean = lab.map((plane) => pixels.reduce((sum, pixel) => sum + plane[pixel], 0) / size)
    if (size >= SMALLEST_SHARE * spacing ** 2 || neighbors.length === 0) means.push(mean)
    else {
      const apart = (other: number): number =>
        mean.reduce((sum, value, c) => sum + (value - means[other][c]) ** 2, 0)
      const host = neighbors.reduce((best, other) =>
        other !== best && apart(other) < apart(best) ? other : best,
      )
      for (const pixel of pixels) owners[pixel] = host
    }
  }
  return { count: means.length, owners, spacing }
}

/** SLIC: k-means on colour and position, from a regular grid. */
export function findSuperpixels(image: WorkingImage): Superpixels {
  const { width, height } = image
  const spacing = Math.max(1, Math.sqrt((width * height) / WANTED), Math.max(width, height) / WANTED)
  const [columns, rows] = [Math.ceil(width / spacing), Math.ceil(height / spacing)]
  const clusters = new Int32Array(width * height)
  for (let y = 0, pixel = 0; y < height; y++) {
    const row = Math.floor((y * rows) / height) * columns
    for (let x = 0; x < width; x++) clusters[pixel++] = row + Math.floor((x * columns) / width)
  }
  for (let round = 0; round < ROUNDS; round++)
    reassign(image, clusters, clusterSums(image, clusters, columns * rows), spacing)
  return connect(image, clusters, spacing)
}
