import { useEffect, useRef, type JSX } from 'react'
import type { Label } from '../../document/document.ts'
import { closePictures, type Pictures } from '../session/protocol.ts'
import { useDocument } from '../state/document-store.ts'
import { useDraftedDocument } from '../state/draft-store.ts'
import { useSolverStore } from '../state/solver-store.ts'
import { useSelectedLabel, useViewStore, type ViewState } from '../state/view-store.ts'
import type { Tool } from '../tools/tool.ts'
import { useTool } from '../tools/tools.ts'
import { brushTool } from '../viewport/tools/brush.ts'
import { eyedropperTool } from '../viewport/tools/eyedropper.ts'
import { panTool } from '../viewport/tools/pan.ts'
import type { Tool as PointerTool } from '../viewport/tools/tool.ts'
import { Viewport } from '../viewport/Viewport.tsx'
import './stage.css'
import { StageBar } from './StageBar.tsx'
import { StrokePrompt } from './StrokePrompt.tsx'
import { useUnsure } from './use-unsure.ts'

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

function pointerToolOf(
  { brush, onPick }: Tool,
  selected: Label,
  sizes: ViewState['brushSizes'],
): PointerTool {
  if (brush) return brushTool((spans) => brush.paint(spans, selected), sizes[brush.kind])
  return onPick ? eyedropperTool((pixel) => onPick(pixel, selected)) : panTool
}

export function Stage(): JSX.Element {
  const image = useDocument((document) => document.image)
  const mask = useDraftedDocument((document) => document.mask)
  const strokes = useDraftedDocument((document) => document.strokes)
  const legend = useDocument((document) => document.labels)
  const unsure = useUnsure()
  const pictures = usePictures()
  const failed = useSolverStore((solver) => solver.state === 'failed')
  const { opacity, brushSizes } = useViewStore()
  const selected = useSelectedLabel()
  const tool = useTool()
  return (
    <section className="stage" aria-label="Image">
      <StageBar />
      <div className="stage-view" data-stale={failed}>
        <Viewport
          image={image}
          mask={mask}
          strokes={strokes}
          legend={legend}
          unsure={unsure}
          relaxed={pictures?.relaxed ?? null}
          labels={pictures?.labels ?? null}
          opacity={opacity}
          picking={tool.onPick !== undefined}
          tool={pointerToolOf(tool, selected, brushSizes)}
        />
        <StrokePrompt />
      </div>
    </section>
  )
}
