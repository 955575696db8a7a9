import type { Lesson, Seeds, WorkingImage } from '../working-image.ts'
import { analysisOf, type Analysis } from './analysis.ts'
import { spreadToPixels } from './blend.ts'
import { normalized, sumOf, type ByLabel } from './by-label.ts'
import { keepConnected } from './connection.ts'
import { weighCues } from './cues.ts'
import { diffuse } from './diffusion.ts'
import type { Regions } from './regions.ts'

/** A single stroke pixel marks its region this much, and a fifth of the region's pixels mark it fully. */
const LEAST_MARK = 0.3
/** How firmly a region keeps its own guess against its neighbours', without strokes and with them. */
const HOLD = 0.03
const MARKED_HOLD = 1
/** Caps the cost of an unlikely label, so that a short boundary can still outweigh it. */
const LEAST_SHARE = 0.02
const COST_SCALE = 0.5

/** How strongly each label's strokes mark each region. A region's marks sum to 1 at most. */
function marksOf({ count, owners, areas }: Regions, seeds: Seeds): ByLabel {
  const counts = seeds.map((pixels) => {
    const own = new Float32Array(count)
    for (const pixel of pixels) own[owners[pixel]]++
    return own
  })
  const perPixel = sumOf(counts).map(
    (total, region) => total && Math.min(1, LEAST_MARK + (5 * total) / areas[region]) / total,
  )
  return counts.map((own) => own.map((pixels, region) => pixels * perPixel[region]))
}

/** Lets the guesses flow between regions that no edge parts, so that an object is decided as a whole. */
function smoothed({ regions, borderWeights }: Analysis, guesses: ByLabel, marks: ByLabel): ByLabel {
  const marked = sumOf(marks)
  const hold = marked.map((mark) => HOLD + MARKED_HOLD * mark)
  return normalized(
    guesses.map((guess, label) => {
      const source = guess.map(
        (share, region) => hold[region] * (share * (1 - marked[region]) + marks[label][region]),
      )
      return diffuse(regions.borders, borderWeights, hold, source)
    }),
  )
}

export function prepareObjects(image: WorkingImage): void {
  analysisOf(image)
}

/** "This object only": each label gets what looks like its strokes, lies near them and hangs together with them. */
export function learnObjects(image: WorkingImage, seeds: Seeds): Lesson {
  const analysis = analysisOf(image)
  const marks = marksOf(analysis.regions, seeds)
  const guesses = weighCues(analysis, marks, image)
  const costs = keepConnected(analysis, smoothed(analysis, guesses, marks), marks).map((shares) =>
    shares.map((share) => COST_SCALE * Math.log((1 + LEAST_SHARE) / (share + LEAST_SHARE))),
  )
  return { costs: spreadToPixels(analysis.blend, costs), weights: null }
}
