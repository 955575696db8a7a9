import type { Rgb } from '../model/color.ts'
import { largestDistance, metricFrom, metricRows, type Metric } from '../model/metric.ts'
import { metricOf, type Potential } from '../model/potential.ts'
import { assertLabelCount, type Relaxation } from '../model/problem.ts'
import type { SolverSettings } from '../solve/settings.ts'
import type { Document, Label } from './document.ts'
import { complementOf, emptyMarks, isEmpty, paintSpans, type Marks, type Span } from './marks.ts'
import { assertMaskFits } from './mask.ts'

/** A pure edit. It throws an InputError when it cannot be made. */
export type Change = (document: Document) => Document

const LARGEST_PALETTE_ID = 255

/** The matrix as the user sees it, which may not be a metric. */
export function matrixOf({ potential, labels }: Pick<Document, 'potential' | 'labels'>): Metric {
  return metricOf(
    potential,
    labels.length,
    labels.map((label) => label.match),
  )
}

/** Counts upwards, and fills holes only when the next ID would no longer fit an indexed PNG. */
function nextId(labels: readonly Label[]): number {
  const taken = new Set(labels.map((label) => label.id))
  let id = Math.max(0, ...taken) + 1
  if (id > LARGEST_PALETTE_ID) id = 1
  while (taken.has(id)) id++
  return id
}

function newLabel(others: readonly Label[], color: Rgb): Label {
  const id = nextId(others)
  return { id, name: `Label ${id}`, color, match: color }
}

/** A typed matrix follows its labels by ID. A new label gets the largest distance, which breaks no triangle. */
function withLabels(document: Document, labels: readonly Label[]): Document {
  assertLabelCount(labels.length)
  if (document.potential.kind !== 'matrix') return { ...document, labels }
  const { rows } = document.potential
  const far = largestDistance(matrixOf(document)) || 1
  const before = labels.map(({ id }) => document.labels.findIndex((label) => label.id === id))
  const followed = metricFrom(labels.length, (i, j) => rows[before[i]]?.[before[j]] ?? (i === j ? 0 : far))
  return setMatrix(followed)({ ...document, labels })
}

function updateLabel(id: number, fields: Partial<Omit<Label, 'id'>>): Change {
  return (document) => ({
    ...document,
    labels: document.labels.map((label) => (label.id === id ? { ...label, ...fields } : label)),
  })
}

export function addLabel(color: Rgb): Change {
  return (document) => withLabels(document, [...document.labels, newLabel(document.labels, color)])
}

export function removeLabel(id: number): Change {
  return (document) =>
    withLabels(
      document,
      document.labels.filter((label) => label.id !== id),
    )
}

export function renameLabel(id: number, name: string): Change {
  return updateLabel(id, { name: name.trim() || `Label ${id}` })
}

export function recolorLabel(id: number, color: Rgb): Change {
  return updateLabel(id, { color, match: color })
}

/** One label for each colour. Labels that remain keep their IDs and names. */
export function replaceColors(colors: readonly Rgb[]): Change {
  return (document) => {
    const labels = document.labels
      .slice(0, colors.length)
      .map((label, index): Label => ({ ...label, color: colors[index], match: colors[index] }))
    for (const color of colors.slice(labels.length)) labels.push(newLabel(labels, color))
    return withLabels(document, labels)
  }
}

export function setLambda(lambda: number): Change {
  return (document) => ({ ...document, lambda })
}

export function setPotential(potential: Potential): Change {
  return (document) => ({ ...document, potential })
}

export function setMatrix(matrix: Metric): Change {
  return setPotential({ kind: 'matrix', rows: metricRows(matrix) })
}

/** Sets a cell and its mirror image. A preset becomes a typed matrix with the preset's other cells. */
export function setDistance(i: number, j: number, distance: number): Change {
  return (document) => {
    const rows = metricRows(matrixOf(document))
    rows[i][j] = rows[j][i] = distance
    return setPotential({ kind: 'matrix', rows })(document)
  }
}

export function setRelaxation(relaxation: Relaxation): Change {
  return (document) => ({ ...document, relaxation })
}

export function updateSettings(fields: Partial<SolverSettings>): Change {
  return (document) => ({ ...document, settings: { ...document.settings, ...fields } })
}

export function setMask(mask: Marks): Change {
  return (document) => {
    assertMaskFits(mask, document.image)
    return mask === document.mask ? document : { ...document, mask }
  }
}

/** A value of 1 masks the spans, and 0 erases them. */
export function paintMask(spans: readonly Span[], value: number): Change {
  return (document) => setMask(paintSpans(document.mask, spans, value))(document)
}

export const clearMask: Change = (document) => {
  const { mask } = document
  return isEmpty(mask) ? document : { ...document, mask: emptyMarks(mask.width, mask.height) }
}

export const invertMask: Change = (document) => ({ ...document, mask: complementOf(document.mask) })
