import { useLayoutEffect, useMemo, useRef, useState, type JSX } from 'react'
import type { Label } from '../../document/document.ts'
import type { Image } from '../../document/image.ts'
import type { Marks } from '../../document/marks.ts'
import { arrange, PANE_GAP } from './arrangement.ts'
import { useCamera } from './camera-store.ts'
import { bitmapLayer, checkerLayer, shadeLayer } from './layers.ts'
import { MaskOverlay } from './mask-overlay.ts'
import { Pane } from './Pane.tsx'
import { StrokeOverlay } from './stroke-overlay.ts'
import type { Tool } from './tools/tool.ts'
import { useImageBitmap } from './use-image-bitmap.ts'
import { useSize } from './use-screen.ts'
import { ZoomControls } from './ZoomControls.tsx'
import './viewport.css'

const GLOW_OPACITY = 0.85

export interface ViewportProps {
  readonly image: Image
  readonly mask: Marks
  readonly strokes: Marks
  readonly legend: readonly Label[]
  /** Takes the place of the relaxed solution. Its picture is null until there is a result. */
  readonly unsure: { readonly picture: ImageBitmap | null } | null
  readonly relaxed: ImageBitmap | null
  readonly labels: ImageBitmap | null
  /** Of the label map over the image, from 0 to 1. */
  readonly opacity: number
  readonly picking: boolean
  readonly tool: Tool
}

export function Viewport({
  image,
  mask,
  strokes,
  legend,
  unsure,
  relaxed,
  labels,
  opacity,
  picking,
  tool,
}: ViewportProps): JSX.Element {
  const root = useRef<HTMLDivElement>(null)
  const space = useSize(root)
  const { bitmap: photo, error } = useImageBitmap(image)
  const [maskOverlay] = useState(() => new MaskOverlay())
  const strokeOverlay = useMemo(() => new StrokeOverlay(legend), [legend])

  const views = useMemo(() => {
    const ground = image.alpha ? [checkerLayer] : []
    const strokeLayer = strokeOverlay.layer(strokes)
    const first = unsure
      ? [bitmapLayer(photo), shadeLayer, bitmapLayer(unsure.picture, GLOW_OPACITY), strokeLayer]
      : [bitmapLayer(relaxed ?? photo), strokeLayer]
    // The eyedropper takes the image's own colours, so nothing may cover them.
    const overlay = picking
      ? []
      : [bitmapLayer(labels, opacity), maskOverlay.layer(mask, 'hatched'), strokeLayer]
    return [
      {
        caption: unsure ? 'Unsure: paint where it glows' : 'Relaxed solution',
        layers: [...ground, ...first, maskOverlay.layer(mask, 'outlined')],
      },
      { caption: picking ? 'Image' : 'Label map', layers: [...ground, bitmapLayer(photo), ...overlay] },
    ]
  }, [image, mask, maskOverlay, strokes, strokeOverlay, unsure, photo, relaxed, labels, opacity, picking])

  const layout = useMemo(() => {
    if (!space) return null
    const { direction, pane } = arrange(space, image, views.length)
    return { direction, frame: { image, pane } }
  }, [space, image, views.length])

  useLayoutEffect(() => {
    if (layout) useCamera.getState().setFrame(layout.frame)
  }, [layout])

  return (
    <div ref={root} className="viewport">
      {layout && (
        <>
          <div className="viewport-panes" style={{ flexDirection: layout.direction, gap: PANE_GAP }}>
            {views.map((view, place) => (
              <Pane key={place} {...view} frame={layout.frame} tool={tool} />
            ))}
          </div>
          <ZoomControls pane={layout.frame.pane} />
        </>
      )}
      {error && (
        <p className="viewport-error" role="alert">
          {error}
        </p>
      )}
    </div>
  )
}
