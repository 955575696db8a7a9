import { useMemo, type JSX } from 'react'
import type { AlignedData } from 'uplot'
import { useSolverStore } from '../state/solver-store.ts'
import { Chart } from './Chart.tsx'
import './convergence.css'
import { formatEnergy, formatGap } from './format.ts'
import type { ChartStyle } from './plot-options.ts'
import { Summary } from './Summary.tsx'

const ENERGY_STYLE: ChartStyle = { colors: ['--accent', '--warning'], logarithmic: false }
const GAP_STYLE: ChartStyle = { colors: ['--good'], logarithmic: true }

function Key({ color, name, value }: { color: string; name: string; value: string }): JSX.Element {
  return (
    <span className="chart-key hint" title={`${name}: ${value}`}>
      <i style={{ background: `var(${color})` }} />
      {name}
      <span className="chart-key-value">{value}</span>
    </span>
  )
}

export function Convergence(): JSX.Element {
  const progress = useSolverStore((solver) => solver.progress)
  const latest = useSolverStore((solver) => solver.solution?.figures ?? solver.progress.at(-1))
  const [energies, gaps] = useMemo((): AlignedData[] => {
    const iterations = progress.map((point) => point.iterations)
    return [
      [iterations, progress.map((point) => point.primal), progress.map((point) => point.dual)],
      // A log axis has no place for zero or infinity.
      [iterations, progress.map(({ relativeGap: gap }) => (gap > 0 && gap < Infinity ? gap : null))],
    ]
  }, [progress])
  return (
    <section className="convergence" aria-label="Convergence">
      <figure>
        <figcaption>
          Energy
          <Key color={ENERGY_STYLE.colors[0]} name="primal" value={formatEnergy(latest?.primal)} />
          <Key color={ENERGY_STYLE.colors[1]} name="dual" value={formatEnergy(latest?.dual)} />
        </figcaption>
        <Chart label="Primal and dual energy over iterations" style={ENERGY_STYLE} data={energies} />
      </figure>
      <figure>
        <figcaption>
          Relative gap
          <span className="hint" data-testid="gap" data-value={latest?.relativeGap}>
            {formatGap(latest?.relativeGap)}
          </span>
        </figcaption>
        <Chart label="Relative gap over iterations, on a log scale" style={GAP_STYLE} data={gaps} />
      </figure>
      <Summary latest={latest} />
    </section>
  )
}
