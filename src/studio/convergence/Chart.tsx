import { useEffect, useRef, type JSX } from 'react'
import UPlot from 'uplot'
import 'uplot/dist/uPlot.min.css'
import { plotOptions, type ChartStyle } from './plot-options.ts'

interface ChartProps {
  readonly label: string
  /** A new style rebuilds the plot, so keep it constant. */
  readonly style: ChartStyle
  readonly data: UPlot.AlignedData
}

export function Chart({ label, style, data }: ChartProps): JSX.Element {
  const host = useRef<HTMLDivElement>(null)
  const plot = useRef<UPlot>(null)

  useEffect(() => {
    const element = host.current!
    const created = new UPlot(plotOptions(style), [[], ...style.colors.map(() => [])], element)
    const observer = new ResizeObserver(([{ contentRect }]) =>
      created.setSize({ width: contentRect.width, height: contentRect.height }),
    )
    observer.observe(element)
    plot.current = created
    return () => {
      observer.disconnect()
      created.destroy()
    }
  }, [style])

  useEffect(() => plot.current?.setData(data), [style, data])

  // oxlint-disable-next-line jsx-a11y/prefer-tag-over-role -- uPlot draws on a canvas of its own
  return <div ref={host} className="chart" role="img" aria-label={label} />
}
