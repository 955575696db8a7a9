import type { JSX } from 'react'
import { Slider } from '../controls/Slider.tsx'
import { useWindowEvent } from '../controls/use-window-event.ts'
import { setBrushSize, useViewStore, type BrushKind } from '../state/view-store.ts'
import { BRUSH_SIZES, steppedBrushSize } from './brush-size.ts'
import { isTyping } from './is-typing.ts'

export function BrushSize({ kind }: { readonly kind: BrushKind }): JSX.Element {
  const size = useViewStore((view) => view.brushSizes[kind])
  useWindowEvent('keydown', (event) => {
    // Many keyboards need AltGr, which reads as Ctrl and Alt, to type a bracket.
    if (isTyping(event) || event.metaKey || (event.ctrlKey && !event.altKey)) return
    if (event.key === '[') setBrushSize(kind, steppedBrushSize(size, -1))
    if (event.key === ']') setBrushSize(kind, steppedBrushSize(size, 1))
  })
  return (
    <div className="stage-slider stage-brush hint" title="Smaller with [ and larger with ]">
      Size
      <Slider
        label="Brush size"
        value={BRUSH_SIZES.indexOf(size)}
        valueText={`${size} px`}
        min={0}
        max={BRUSH_SIZES.length - 1}
        step={1}
        onChange={(index) => setBrushSize(kind, BRUSH_SIZES[index])}
      />
      <span>{size} px</span>
    </div>
  )
}
