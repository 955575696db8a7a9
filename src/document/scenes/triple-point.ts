import { createDocument } from '../create.ts'
import type { Document } from '../document.ts'
import { marksFromValues } from '../marks.ts'
import { draw, imageOfIndices, namedLabels, PRIMARIES } from './draw.ts'

const SIZE = 64

/** Three equal sectors, with no data term in a central square of half the width. */
export function triplePoint(): Document {
  const labels = namedLabels(PRIMARIES)
  const sectors = draw(
    SIZE,
    SIZE,
    (x, y) => Math.floor(1.5 * (Math.atan2(x - 0.5, y - 0.5) / Math.PI + 1)) % 3,
  )
  const hole = draw(SIZE, SIZE, (x, y) => Number(Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) <= 0.25))
  return {
    ...createDocument('triple-point.png', imageOfIndices(sectors, SIZE, labels), 'colors', labels),
    mask: marksFromValues(hole, SIZE, SIZE),
    lambda: 1,
  }
}

/** The same with the data term's sign reversed: each sector wants either of the other two labels. */
export function inverseTriplePoint(): Document {
  return { ...triplePoint(), name: 'inverse-triple-point.png', source: 'opposite-colors' }
}
