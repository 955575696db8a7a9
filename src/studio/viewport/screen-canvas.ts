import type { Size } from './camera.ts'
import type { Placement } from './layers.ts'
import type { Screen } from './raster.ts'

export const OPAQUE_WHITE = 0xff_ff_ff_ff

/** Shared, because each use ends with an upload. */
let scratch: ImageData | null = null

/** Replaces a canvas with what `draw` puts on a clear screen of a pane's size. */
export function rasterize(
  canvas: OffscreenCanvas,
  { width, height }: Size,
  placement: Placement,
  draw: (screen: Screen) => void,
): void {
  if (scratch?.width !== width || scratch.height !== height) scratch = new ImageData(width, height)
  draw({ width, height, placement, words: new Uint32Array(scratch.data.buffer).fill(0) })
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height })
  canvas.getContext('2d')!.putImageData(scratch, 0, 0)
}
