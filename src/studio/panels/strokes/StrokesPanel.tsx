import { FolderOpen, Trash2 } from 'lucide-react'
import { useMemo, type JSX } from 'react'
import { clearStrokes } from '../../../document/edits.ts'
import { markedCount } from '../../../document/marks.ts'
import { Button } from '../../controls/Button.tsx'
import { FileButton } from '../../controls/FileButton.tsx'
import { Panel } from '../../controls/Panel.tsx'
import { loadProbabilities, loadStrokes } from '../../open/load-layers.ts'
import { edit, useDocument } from '../../state/document-store.ts'

export function StrokesPanel(): JSX.Element {
  const strokes = useDocument((document) => document.strokes)
  const painted = useMemo(() => markedCount(strokes), [strokes])
  return (
    <Panel
      title="Strokes and classifiers"
      note={painted > 0 ? `${painted.toLocaleString('en')} px` : undefined}
    >
      <div className="panel-actions">
        <FileButton
          label="Load strokes"
          variant="plain"
          icon={FolderOpen}
          onFiles={(files) => void loadStrokes(files?.[0])}
        />
        <Button icon={Trash2} disabled={painted === 0} onClick={() => edit(clearStrokes())}>
          Clear strokes
        </Button>
        <FileButton
          label="Load probabilities"
          variant="plain"
          icon={FolderOpen}
          onFiles={(files) => void loadProbabilities(files?.[0])}
        />
      </div>
    </Panel>
  )
}
