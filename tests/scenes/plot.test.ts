import { expect, it } from 'vitest'
import { plotSvg } from '../../bench/plot.ts'

it('spaces decades evenly, and leaves out what a logarithmic axis cannot show', () => {
  const points = [
    [0, 1],
    [5, 0.1],
    [7, 0],
    [8, Infinity],
    [10, 0.01],
  ]
  const series = [{ name: 'a < b', color: 'red', points }]
  const svg = plotSvg({ title: 'Gap', x: { label: 'x' }, y: { label: 'y', log: true }, series })
  expect(svg).toContain('d="M60 52L230 149L400 246"')
  expect(svg).toContain('a &lt; b')
})
