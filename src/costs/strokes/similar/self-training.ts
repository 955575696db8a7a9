import { thinned } from './chances.ts'

/** For each label, the points where it leads. A tie goes to none, so that the order of labels has no say. */
export function pointsWon(chances: Float32Array, labels: number): number[][] {
  const leads = Array.from({ length: labels }, (): number[] => [])
  for (let point = 0; point < chances.length / labels; point++) {
    let [best, tied] = [0, false]
    for (let label = 1; label < labels; label++) {
      const lead = chances[point * labels + label] - chances[point * labels + best]
      if (lead > 0) best = label
      if (lead >= 0) tied = lead === 0
    }
    if (!tied) leads[best].push(point)
  }
  return leads
}

/** Examples from what was found, and always `repeats` from the strokes, so that a label cannot drift from them. */
export function withStrokes(
  found: readonly number[],
  stroked: Int32Array,
  most: number,
  repeats: number,
): Int32Array {
  const own = Array.from(
    { length: repeats },
    (_, at) => stroked[Math.floor(((at + 0.5) * stroked.length) / repeats)],
  )
  return Int32Array.from([...thinned(found, most), ...own])
}
