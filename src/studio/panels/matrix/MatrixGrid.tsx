import { useMemo, useState, type CSSProperties, type JSX } from 'react'
import type { Label } from '../../../document/document.ts'
import { setDistance } from '../../../document/edits.ts'
import { formatColor } from '../../../model/color.ts'
import type { MetricFault } from '../../../model/metric-check.ts'
import { largestDistance, type Metric } from '../../../model/metric.ts'
import { NOT_NEGATIVE } from '../../controls/number-rule.ts'
import { NumberField } from '../../controls/NumberField.tsx'
import { edit } from '../../state/document-store.ts'

/** The pitch of cells in pixels, once there are too many to share the panel's width. */
const CELL = { width: 31, height: 26 }
/** Only so many rows and columns exist at a time: 256 labels would need 65,536 fields. */
const WINDOW = 14
const OVERSCAN = 2

interface MatrixGridProps {
  readonly labels: readonly Label[]
  readonly matrix: Metric
  readonly faults: readonly MetricFault[]
}

function windowFrom(first: number, count: number): number[] {
  const start = Math.max(0, Math.min(first - OVERSCAN, count - WINDOW))
  return Array.from({ length: Math.min(WINDOW, count) }, (_, offset) => start + offset)
}

/** The headers take the first row and column. */
function place(row: number, column: number): CSSProperties {
  return { gridRow: row + 2, gridColumn: column + 2 }
}

function Header({
  label,
  side,
  style,
}: {
  label: Label
  side: 'top' | 'left'
  style: CSSProperties
}): JSX.Element {
  return (
    <span className={`matrix-header matrix-header-${side}`} style={style} title={label.name}>
      <i style={{ background: formatColor(label.color) }} />
      {label.id}
    </span>
  )
}

export function MatrixGrid({ labels, matrix, faults }: MatrixGridProps): JSX.Element {
  const [first, setFirst] = useState({ row: 0, column: 0 })
  const count = labels.length
  const [rows, columns] = [windowFrom(first.row, count), windowFrom(first.column, count)]
  const largest = useMemo(() => largestDistance(matrix) || 1, [matrix])
  const broken = useMemo(
    () => new Set(faults.flatMap(({ i, j }) => [i * count + j, j * count + i])),
    [faults, count],
  )

  function cell(i: number, j: number): JSX.Element {
    const key = `${labels[i].id} ${labels[j].id}`
    if (i === j)
      return (
        <span key={key} className="matrix-diagonal" style={place(i, j)}>
          0
        </span>
      )
    const distance = matrix.distances[i * count + j]
    return (
      <NumberField
        key={key}
        className="matrix-cell"
        style={{ ...place(i, j), '--heat': distance / largest } as CSSProperties}
        label={`Distance from ${labels[i].name} to ${labels[j].name}`}
        title={`${labels[i].name} – ${labels[j].name}: ${distance}`}
        aria-invalid={broken.has(i * count + j)}
        value={distance}
        digits={distance < 1 ? 2 : 3}
        rule={NOT_NEGATIVE}
        onCommit={(value) => edit(setDistance(i, j, value))}
      />
    )
  }

  return (
    <section
      className="matrix-scroll"
      aria-label="Interaction matrix"
      onScroll={({ currentTarget: { scrollTop, scrollLeft } }) =>
        setFirst({ row: Math.floor(scrollTop / CELL.height), column: Math.floor(scrollLeft / CELL.width) })
      }
    >
      <div
        className="matrix-grid"
        style={{
          gridTemplateRows: `repeat(${count + 1}, ${CELL.height}px)`,
          gridTemplateColumns: `${CELL.width}px repeat(${count}, minmax(${CELL.width}px, 1fr))`,
          minWidth: (count + 1) * CELL.width,
        }}
      >
        <span className="matrix-header matrix-corner" />
        {columns.map((j) => (
          <Header key={j} label={labels[j]} side="top" style={place(-1, j)} />
        ))}
        {rows.map((i) => (
          <Header key={i} label={labels[i]} side="left" style={place(i, -1)} />
        ))}
        {rows.flatMap((i) => columns.map((j) => cell(i, j)))}
      </div>
    </section>
  )
}
