import type { Label } from '../../document/document.ts'
import { isEmpty, type Marks } from '../../document/marks.ts'
import { paletteOf } from '../session/rgba.ts'
import { blank, drawGrown, lineUnit, tint, viewKey } from './compose.ts'
import type { Layer, Placement } from './layers.ts'
import { fillMarks } from './raster.ts'
import { rasterize } from './screen-canvas.ts'

/** Draws strokes in their labels' colours, with a light and a dark rim, so that they show on their own region. */
export class StrokeOverlay {
  readonly #colorOf: (id: number) => number
  readonly #shape = new OffscreenCanvas(1, 1)
  readonly #rim = new OffscreenCanvas(1, 1)
  readonly #rimmed = new OffscreenCanvas(1, 1)
  #composed: { strokes: Marks; view: string } | null = null

  constructor(labels: readonly Label[]) {
    const words = new Uint32Array(paletteOf(labels).buffer)
    const colors = new Map(labels.map(({ id }, place) => [id, words[place]]))
    this.#colorOf = (id) => colors.get(id) ?? 0
  }

  layer(strokes: Marks): Layer {
    if (isEmpty(strokes)) return () => undefined
    return (context, placement) => {
      const { canvas } = context
      if (canvas.width === 0 || canvas.height === 0) return
      const view = viewKey(canvas, placement)
      if (this.#composed?.strokes !== strokes || this.#composed.view !== view)
        this.#compose(strokes, canvas, placement)
      this.#composed = { strokes, view }
      context.drawImage(this.#rimmed, 0, 0)
    }
  }

  #compose(strokes: Marks, pane: HTMLCanvasElement, placement: Placement): void {
    rasterize(this.#shape, pane, placement, (screen) => fillMarks(screen, strokes, this.#colorOf))
    const rim = blank(this.#rim, pane)
    drawGrown(rim, this.#shape, lineUnit())
    tint(rim, '#ffffff')

    const rimmed = blank(this.#rimmed, pane)
    drawGrown(rimmed, this.#rim, lineUnit())
    tint(rimmed, '#000000b0')
    rimmed.globalCompositeOperation = 'source-over'
    rimmed.drawImage(this.#rim, 0, 0)
    rimmed.drawImage(this.#shape, 0, 0)
  }
}
