import type { Analysis } from './analysis.ts'
import { normalized, type ByLabel } from './by-label.ts'
import { shortestWays } from './distances.ts'

/** The log-odds that a label loses for each region of another label between a place and its own strokes. */
const PENALTY = 5
/** The largest label is usually the background, which objects cut into pieces. */
const PENALTY_OF_LARGEST = 1
const LONGEST_WAY = 4

/** Takes from each label the places that it can only reach by crossing the others. */
export function keepConnected({ regions, bordersOf }: Analysis, byLabel: ByLabel, marks: ByLabel): ByLabel {
  const { borders, areas } = regions
  const top = areas.map((_, region) => byLabel.reduce((most, shares) => Math.max(most, shares[region]), 0))
  const won = byLabel.map((shares) =>
    areas.reduce((sum, area, region) => sum + (shares[region] === top[region] ? area : 0), 0),
  )
  return normalized(
    byLabel.map((shares, label) => {
      const doubts = shares.map(
        (share, region) => Math.min(1, 3 * (1 - share / top[region])) + 0.3 * (1 - share) ** 2,
      )
      const lengths = Float32Array.from(
        borders.from,
        (from, edge) => (doubts[from] + doubts[borders.to[edge]]) / 2,
      )
      const ways = shortestWays(borders, bordersOf, lengths, marks[label])
      const penalty = won[label] === Math.max(...won) ? PENALTY_OF_LARGEST : PENALTY
      return shares.map(
        (share, region) => (share + 1e-3) * Math.exp(-penalty * Math.min(ways[region], LONGEST_WAY)),
      )
    }),
  )
}
