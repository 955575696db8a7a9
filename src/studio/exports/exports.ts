import type { Document } from '../../document/document.ts'
import { isEmpty } from '../../document/marks.ts'
import type { LabelStyle } from '../../files/label-map.ts'
import type { Solution } from '../../solve/result.ts'
import { inpaintedPng, labelPng, strokesPng } from '../session/files.ts'

/** A document with the solution that answers it. */
export interface Result {
  readonly document: Document
  readonly solution: Solution
}

interface Format {
  readonly title: string
  readonly detail: string
  /** Follows the image's stem in the file name. */
  readonly suffix: string
  /** Why a document has nothing to export in this form, or null. */
  obstacle?(document: Document): string | null
}

/** What comes from the document alone need not wait for a result. */
export type Export = Format &
  ({ encode(result: Result): Promise<Blob> } | { encodeDocument(document: Document): Promise<Blob> })

function labelMap({ document: { image, labels }, solution }: Result, style: LabelStyle): Promise<Blob> {
  return labelPng({ shape: [image.height, image.width], labels: solution.labels, legend: labels }, style)
}

/** The first is what the "Export PNG" button does. */
export const EXPORTS: readonly Export[] = [
  {
    title: 'Label map, indexed',
    detail: 'Colours in a viewer, IDs in a script.',
    suffix: '.labels.png',
    encode: (result) => labelMap(result, 'indexed'),
  },
  {
    title: 'Label map, IDs',
    detail: 'The grey value of a pixel is its ID.',
    suffix: '.ids.png',
    encode: (result) => labelMap(result, 'ids'),
  },
  {
    title: 'Label map, colour',
    detail: 'Plain RGB, for slides and papers.',
    suffix: '.color.png',
    encode: (result) => labelMap(result, 'color'),
  },
  {
    title: 'Strokes',
    detail: 'To load again, or for --scribbles.',
    suffix: '.strokes.png',
    obstacle: ({ strokes }) => (isEmpty(strokes) ? 'Paint or load strokes first.' : null),
    encodeDocument: strokesPng,
  },
  {
    title: 'Inpainted image',
    detail: 'The image, with its masked pixels filled in.',
    suffix: '.inpainted.png',
    obstacle: ({ mask }) => (isEmpty(mask) ? 'Paint or load a mask first.' : null),
    encode: ({ document, solution }) => inpaintedPng(document, solution.labels),
  },
]
