export type Point = readonly [x: number, y: number]

export interface Series {
  readonly name: string
  readonly color: string
  readonly points: readonly Point[]
  readonly dashed?: boolean
}

export interface Axis {
  readonly label: string
  readonly log?: boolean
}

export interface Plot {
  readonly title: string
  readonly x: Axis
  readonly y: Axis
  readonly series: readonly Series[]
}

interface Scale {
  readonly ticks: readonly number[]
  place(value: number): number
}

const [WIDTH, HEIGHT] = [420, 290]
const [LEFT, RIGHT, TOP, BOTTOM] = [60, 400, 52, 246]
const MOST_TICKS = 6
const CHARACTER_WIDTH = 6.4

function fits({ log }: Axis, value: number): boolean {
  return Number.isFinite(value) && (!log || value > 0)
}

/** Ends on round values: whole decades on a logarithmic axis. */
function scaleOf({ log }: Axis, values: readonly number[], from: number, to: number): Scale {
  const warp = (value: number): number => (log ? Math.log10(value) : value)
  const [least, most] = [warp(Math.min(...values)), warp(Math.max(...values))]
  const rough = (most - least || 1) / MOST_TICKS
  const unit = log ? 1 : 10 ** Math.floor(Math.log10(rough))
  const step = unit * ([1, 2, 5].find((multiple) => multiple * unit >= rough) ?? 10)
  const first = Math.floor(least / step)
  const steps = Math.max(Math.ceil(most / step) - first, 1)
  const ticks = Array.from({ length: steps + 1 }, (_, index) => (first + index) * step)
  return {
    ticks: log ? ticks.map((power) => 10 ** power) : ticks,
    place: (value) => Math.round(10 * (from + ((to - from) * (warp(value) / step - first)) / steps)) / 10,
  }
}

function tickText(value: number): string {
  const plain = value === 0 || (Math.abs(value) > 5e-3 && Math.abs(value) < 5e4)
  return plain ? String(Number(value.toPrecision(6))) : value.toExponential(0).replace('+', '')
}

function text(content: string, x: number, y: number, attributes: string = 'text-anchor="middle"'): string {
  return `<text x="${x}" y="${y}" ${attributes}>${content.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</text>`
}

function stroke(path: string, { color, dashed }: Series): string {
  return `<path d="${path}" fill="none" stroke="${color}" stroke-width="1.8"${dashed ? ' stroke-dasharray="5 3"' : ''}/>`
}

function legend(series: readonly Series[]): string[] {
  let x = LEFT
  return series.flatMap((one) => {
    const entry = [stroke(`M${x} 37h16`, one), text(one.name, x + 20, 41, '')]
    x += Math.round(32 + CHARACTER_WIDTH * one.name.length)
    return entry
  })
}

/** A line chart as SVG. Points that an axis cannot show are left out. */
export function plotSvg(plot: Plot): string {
  const shown = plot.series.map(({ points }) => points.filter(([x, y]) => fits(plot.x, x) && fits(plot.y, y)))
  const across = scaleOf(
    plot.x,
    shown.flat().map(([x]) => x),
    LEFT,
    RIGHT,
  )
  const up = scaleOf(
    plot.y,
    shown.flat().map(([, y]) => y),
    BOTTOM,
    TOP,
  )
  const grid = [
    ...across.ticks.map((tick) => `M${across.place(tick)} ${TOP}V${BOTTOM}`),
    ...up.ticks.map((tick) => `M${LEFT} ${up.place(tick)}H${RIGHT}`),
  ]
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" font-family="sans-serif" font-size="11" fill="#222">`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    `<path d="${grid.join('')}" stroke="#ddd"/>`,
    text(plot.title, LEFT, 19, 'font-size="13" font-weight="bold"'),
    ...legend(plot.series),
    ...across.ticks.map((tick) => text(tickText(tick), across.place(tick), BOTTOM + 16)),
    ...up.ticks.map((tick) => text(tickText(tick), LEFT - 6, up.place(tick) + 4, 'text-anchor="end"')),
    text(plot.x.label, (LEFT + RIGHT) / 2, HEIGHT - 10),
    text(plot.y.label, -(TOP + BOTTOM) / 2, 16, 'text-anchor="middle" transform="rotate(-90)"'),
    ...shown.map((points, index) =>
      stroke(`M${points.map(([x, y]) => `${across.place(x)} ${up.place(y)}`).join('L')}`, plot.series[index]),
    ),
    '</svg>\n',
  ].join('\n')
}
