import type { JSX } from 'react'
import { Convergence } from '../convergence/Convergence.tsx'
import { DropZone } from '../open/DropZone.tsx'
import { BoundaryPanel } from '../panels/boundary/BoundaryPanel.tsx'
import { LabelsPanel } from '../panels/labels/LabelsPanel.tsx'
import { MaskPanel } from '../panels/mask/MaskPanel.tsx'
import { MatrixPanel } from '../panels/matrix/MatrixPanel.tsx'
import { SolverPanel } from '../panels/solver/SolverPanel.tsx'
import { StrokesPanel } from '../panels/strokes/StrokesPanel.tsx'
import { useDocumentStore } from '../state/document-store.ts'
import { StorageWarning } from '../storage/StorageWarning.tsx'
import { ToolRail } from '../tools/ToolRail.tsx'
import { Alert } from './Alert.tsx'
import './app.css'
import { Stage } from './Stage.tsx'
import { TopBar } from './TopBar.tsx'

export function App(): JSX.Element {
  const isOpen = useDocumentStore((state) => state.document !== null)
  const openedAt = useDocumentStore((state) => state.openedAt)
  return (
    <div className="app">
      <TopBar />
      <main className="workspace">
        <ToolRail />
        {isOpen ? <Stage /> : <p className="stage-empty hint">Open, drop or paste an image.</p>}
        <Convergence />
        {/* The key keeps half-typed text from being committed to the next image. */}
        <section key={openedAt} className="sidebar" aria-label="Settings">
          {isOpen && (
            <>
              <LabelsPanel />
              <BoundaryPanel />
              <MatrixPanel />
              <MaskPanel />
              <StrokesPanel />
              <SolverPanel />
            </>
          )}
        </section>
      </main>
      <div className="alerts">
        <StorageWarning />
        <Alert />
      </div>
      <DropZone />
    </div>
  )
}
