import { useEffect, useRef, type JSX } from 'react'
import { useHeldKeyListeners, useHeldKeys } from '../keys/held-keys.ts'
import { useShortcuts } from '../keys/use-shortcuts.ts'
import { closePictures, type Pictures } from '../session/protocol.ts'
import { useDocument } from '../state/document-store.ts'
import { useSolverStore } from '../state/solver-store.ts'
import {
  cyclePanes,
  toggleOutlines,
  toggleShare,
  useSelectedLabel,
  useViewStore,
} from '../state/view-store.ts'
import { maskBrush } from '../tools/mask.ts'
import { pointerToolOf } from '../tools/pointer-tool.ts'
import { useTool } from '../tools/tools.ts'
import { panTool } from '../viewport/tools/pan.ts'
import { ViewBar } from '../viewport/ViewBar.tsx'
import { Viewport } from '../viewport/Viewport.tsx'
import { MaskPrompt } from './MaskPrompt.tsx'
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

export function Stage(): JSX.Element {
  const image = useDocument((document) => document.image)
  const unsure = useUnsure()
  const pictures = usePictures()
  const view = useViewStore()
  const selected = useSelectedLabel()
  const tool = useTool()
  const isPanning = useHeldKeys((held) => held.pan)
  useHeldKeyListeners()
  useShortcuts({ p: cyclePanes, o: toggleOutlines, s: toggleShare })
  return (
    <section className="stage" aria-label="Image">
      <StageBar />
      <div className="stage-view">
        <Viewport
          image={image}
          unsure={unsure}
          pictures={pictures}
          picking={tool.onPick !== undefined}
          tool={isPanning ? panTool : pointerToolOf(tool, selected, view)}
        />
        {tool === maskBrush ? <MaskPrompt /> : <StrokePrompt />}
      </div>
      <ViewBar />
    </section>
  )
}
