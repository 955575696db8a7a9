import type { Marks } from '../../document/marks.ts'
import { changedRows, type Band } from './changed-rows.ts'

/** Marks of one size as a canvas of that size. It is for show only: nothing is ever read back. */
export class MarksCanvas {
  /** A value's RGBA bytes as one little-endian word. */
  readonly #colorOf: (value: number) => number
  #canvas: OffscreenCanvas | null = null
  #shown: Marks | null = null

  constructor(colorOf: (value: number) => number) {
    this.#colorOf = colorOf
  }

  showing(marks: Marks): OffscreenCanvas {
    if (this.#canvas?.width !== marks.width || this.#canvas.height !== marks.height) {
      this.#canvas = new OffscreenCanvas(marks.width, marks.height)
      this.#shown = null
    }
    const context = this.#canvas.getContext('2d')
    for (const band of changedRows(this.#shown, marks))
      context?.putImageData(this.#pixels(marks, band), 0, band.top)
    this.#shown = marks
    return this.#canvas
  }

  #pixels({ width, rows }: Marks, { top, bottom }: Band): ImageData {
    const pixels = new ImageData(width, bottom - top)
    const words = new Uint32Array(pixels.data.buffer)
    for (let y = top; y < bottom; y++) {
      const [runs, offset] = [rows[y], (y - top) * width]
      for (let at = 0; at < runs.length; at += 3)
        words.fill(this.#colorOf(runs[at + 2]), offset + runs[at], offset + runs[at + 1])
    }
    return pixels
  }
}
