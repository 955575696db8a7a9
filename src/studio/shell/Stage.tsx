import { useEffect, useRef, type JSX } from 'react'
import type { Label } from '../../document/document.ts'
import { Slider } from '../controls/Slider.tsx'
import { closePictures, type Pictures } from '../session/protocol.ts'
import { useDocument } from '../state/document-store.ts'
import { useDraftedDocument } from '../state/draft-store.ts'
import { useSolverStore } from '../state/solver-store.ts'
import { useSelectedLabel, useViewStore } from '../state/view-store.ts'
import { BrushSize } from '../tools/BrushSize.tsx'
import type { Tool } from '../tools/tool.ts'
import { useTool } from '../tools/tools.ts'
import { brushTool } from '../viewport/tools/brush.ts'
import { eyedropperTool } from '../viewport/tools/eyedropper.ts'
import { panTool } from '../viewport/tools/pan.ts'
import type { Tool as PointerTool } from '../viewport/tools/tool.ts'
import { Viewport } from '../viewport/Viewport.tsx'
import './stage.css'

/** Frees bitmaps only after the viewport has been given their successors. */
function usePictures(): Pictures | null {
  const pictures = useSolverStore((solver) => solver.pictures)
  const shown = useRef(pictures)
  useEffect(() => {
    if (shown.current && shown.current !== pictures) closePictures(shown.current)
    shown.current = pictures
  }, [pictures])
  return pictures
}

function pointerToolOf({ paint, onPick }: Tool, selected: Label, brushSize: number): PointerTool {
  if (paint) return brushTool((spans) => paint(spans, selected), brushSize)
  return onPick ? eyedropperTool((pixel) => onPick(pixel, selected)) : panTool
}

export function Stage(): JSX.Element {
  const image = useDocument((document) => document.image)
  const mask = useDraftedDocument((document) => document.mask)
  const pictures = usePictures()
  const failed = useSolverStore((solver) => solver.state === 'failed')
  const { opacity, caption, brushSize } = useViewStore()
  const selected = useSelectedLabel()
  const tool = useTool()
  const hint =
    failed && pictures ? 'This result is from before the last edit.' : (tool.hint?.(selected) ?? caption)
  return (
    <section className="stage" aria-label="Image">
      <div className="stage-bar">
        <p className="hint" title={hint ?? undefined}>
          {hint ?? 'Scroll to zoom, and drag to pan.'}
        </p>
        {tool.paint && <BrushSize />}
        <div className="stage-slider hint">
          Overlay
          <Slider
            label="Overlay opacity"
            value={opacity}
            valueText={`${Math.round(opacity * 100)}%`}
            min={0}
            max={1}
            step={0.01}
            onChange={(value) => useViewStore.setState({ opacity: value })}
          />
        </div>
      </div>
      <div className="stage-view" data-stale={failed}>
        <Viewport
          image={image}
          mask={mask}
          relaxed={pictures?.relaxed ?? null}
          labels={pictures?.labels ?? null}
          opacity={opacity}
          picking={tool.onPick !== undefined}
          tool={pointerToolOf(tool, selected, brushSize)}
        />
      </div>
    </section>
  )
}
