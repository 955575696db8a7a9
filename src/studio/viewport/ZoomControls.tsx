import { Minus, Plus } from 'lucide-react'
import type { JSX } from 'react'
import { CAPTION_HEIGHT } from './arrangement.ts'
import { useCamera } from './camera-store.ts'
import { middleOf, type Size } from './camera.ts'
import { usePixelRatio } from './use-screen.ts'

const ZOOM_STEP = Math.SQRT2

export function ZoomControls({ pane }: { readonly pane: Size }): JSX.Element {
  const { camera, fit, showActualSize, zoom } = useCamera()
  const pixelRatio = usePixelRatio()
  return (
    <div className="viewport-zoom" style={{ height: CAPTION_HEIGHT }}>
      <button
        type="button"
        aria-label="Zoom out"
        title="Zoom out"
        onClick={() => zoom(middleOf(pane), 1 / ZOOM_STEP)}
      >
        <Minus size={14} aria-hidden />
      </button>
      <span data-testid="zoom">{Math.round(100 * camera.scale * pixelRatio)}%</span>
      <button
        type="button"
        aria-label="Zoom in"
        title="Zoom in"
        onClick={() => zoom(middleOf(pane), ZOOM_STEP)}
      >
        <Plus size={14} aria-hidden />
      </button>
      <button type="button" title="Show the whole image" onClick={fit}>
        Fit
      </button>
      <button
        type="button"
        title="One screen pixel for each image pixel"
        onClick={() => showActualSize(pixelRatio)}
      >
        1:1
      </button>
    </div>
  )
}
