import { useLayoutEffect, useRef, type JSX } from 'react'
import { CAPTION_HEIGHT } from './arrangement.ts'
import { BrushCursor } from './BrushCursor.tsx'
import { useCamera } from './camera-store.ts'
import type { Frame } from './camera.ts'
import { drawLayers, placementOf, type Layer } from './layers.ts'
import type { Tool } from './tools/tool.ts'
import { usePointerInput } from './use-pointer-input.ts'
import { usePixelRatio } from './use-screen.ts'

export interface PaneProps {
  readonly caption: string
  readonly frame: Frame
  readonly layers: readonly Layer[]
  readonly tool: Tool
}

export function Pane({ caption, frame, layers, tool }: PaneProps): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null)
  const camera = useCamera((state) => state.camera)
  const pixelRatio = usePixelRatio()
  const width = Math.floor(frame.pane.width * pixelRatio)
  const height = Math.floor(frame.pane.height * pixelRatio)

  usePointerInput(canvas, tool)
  useLayoutEffect(() => {
    const context = canvas.current?.getContext('2d')
    if (context) drawLayers(context, layers, placementOf(camera, frame, pixelRatio))
  }, [camera, frame, layers, pixelRatio])

  return (
    <figure className="viewport-pane" aria-label={caption}>
      <figcaption style={{ height: CAPTION_HEIGHT }}>{caption}</figcaption>
      <div className="viewport-surface">
        <canvas
          ref={canvas}
          width={width}
          height={height}
          data-cursor={tool.cursor}
          style={{ width: width / pixelRatio, height: height / pixelRatio, cursor: tool.cursor }}
        />
        {tool.diameter !== undefined && <BrushCursor over={canvas} diameter={tool.diameter * camera.scale} />}
      </div>
    </figure>
  )
}
