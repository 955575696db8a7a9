import { ScanSearch } from 'lucide-react'
import type { JSX } from 'react'
import { Button } from '../controls/Button.tsx'
import { Slider } from '../controls/Slider.tsx'
import { useDocument } from '../state/document-store.ts'
import { useSolverStore } from '../state/solver-store.ts'
import { useSelectedLabel, useViewStore } from '../state/view-store.ts'
import { BrushSize } from '../tools/BrushSize.tsx'
import { useTool } from '../tools/tools.ts'

export function StageBar(): JSX.Element {
  const source = useDocument((document) => document.source)
  const isStale = useSolverStore((solver) => solver.state === 'failed' && solver.pictures !== null)
  const { opacity, caption, showsUnsure } = useViewStore()
  const selected = useSelectedLabel()
  const tool = useTool()
  const hint = isStale
    ? 'This result is from before the last edit.'
    : (tool.hint?.(selected, source) ?? caption)
  return (
    <div className="stage-bar">
      <p className="hint" title={hint ?? undefined}>
        {hint ?? 'Scroll to zoom, and drag to pan.'}
      </p>
      {tool.brush && <BrushSize kind={tool.brush.kind} />}
      <Button
        variant="quiet"
        icon={ScanSearch}
        title="Show where the result is unsure"
        aria-pressed={showsUnsure}
        onClick={() => useViewStore.setState({ showsUnsure: !showsUnsure })}
      >
        Unsure
      </Button>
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
  )
}
