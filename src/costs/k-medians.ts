/** Red, green and blue bytes as 0xrrggbb. */
export type PackedColor = number

/** Distinct colours, and how often each occurs. */
export interface ColorCounts {
  readonly colors: Int32Array
  readonly counts: Int32Array
}

const MAX_ROUNDS = 24
const CHANNEL_SHIFTS = [16, 8, 0]

export function colorDistance(a: PackedColor, b: PackedColor): number {
  return (
    Math.abs((a >> 16) - (b >> 16)) +
    Math.abs(((a >> 8) & 255) - ((b >> 8) & 255)) +
    Math.abs((a & 255) - (b & 255))
  )
}

/** Draws each centre with a chance that grows with the squared distance to those before it, as k-means++ does. */
function seedCenters({ colors, counts }: ColorCounts, count: number, random: () => number): PackedColor[] {
  const centers: PackedColor[] = []
  const chances = Float64Array.from(counts, (occurrences) => occurrences * (3 * 255) ** 2)
  let total = chances.reduce((sum, chance) => sum + chance, 0)
  while (centers.length < count && total > 0) {
    let drawn = 0
    for (let rest = Math.floor(random() * total); rest >= chances[drawn]; drawn++) rest -= chances[drawn]
    centers.push(colors[drawn])
    total = 0
    for (let at = 0; at < colors.length; at++) {
      chances[at] = Math.min(chances[at], counts[at] * colorDistance(colors[at], colors[drawn]) ** 2)
      total += chances[at]
    }
  }
  return centers
}

function medianOf(histogram: Int32Array, total: number): number {
  let value = 0
  for (let seen = histogram[0]; 2 * seen < total; seen += histogram[value]) value++
  return value
}

/** Moves each centre to the median of the colours nearest to it. `cost` is that of the centres given. */
function refine(
  { colors, counts }: ColorCounts,
  centers: readonly PackedColor[],
): { centers: PackedColor[]; cost: number } {
  const histograms = centers.map(() => CHANNEL_SHIFTS.map(() => new Int32Array(256)))
  const members = new Int32Array(centers.length)
  let cost = 0
  for (let at = 0; at < colors.length; at++) {
    let nearest = 0
    let least = 3 * 256
    for (let center = 0; center < centers.length; center++) {
      const distance = colorDistance(colors[at], centers[center])
      if (distance >= least) continue
      nearest = center
      least = distance
    }
    cost += least * counts[at]
    members[nearest] += counts[at]
    for (let c = 0; c < 3; c++) histograms[nearest][c][(colors[at] >> CHANNEL_SHIFTS[c]) & 255] += counts[at]
  }
  const medianColor = (center: number): PackedColor =>
    histograms[center].reduce((color, histogram) => (color << 8) | medianOf(histogram, members[center]), 0)
  return {
    centers: centers.map((color, center) => (members[center] > 0 ? medianColor(center) : color)),
    cost,
  }
}

/** At most `count` distinct colours with a low total ℓ1 distance to the sample: the best of a few starts. */
export function kMedians(sample: ColorCounts, count: number, random: () => number): PackedColor[] {
  // One unlucky centre matters less the more there are, and each start takes longer.
  const starts = Math.min(6, Math.ceil(32 / count))
  let best = { centers: [] as PackedColor[], cost: Infinity }
  for (let start = 0; start < starts; start++) {
    let current = refine(sample, seedCenters(sample, count, random))
    for (let round = 1; round < MAX_ROUNDS; round++) {
      const next = refine(sample, current.centers)
      if (next.cost >= current.cost) break
      current = next
    }
    if (current.cost < best.cost) best = current
  }
  return [...new Set(best.centers)]
}
