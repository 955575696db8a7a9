import { Pause, Play } from 'lucide-react'
import type { JSX } from 'react'
import type { Figures, Progress } from '../../solve/result.ts'
import { IconButton } from '../controls/Button.tsx'
import { pauseSolver, resumeSolver } from '../state/solver-link.ts'
import { useSolverStore } from '../state/solver-store.ts'
import { EnvelopeWayOut } from './EnvelopeWayOut.tsx'
import { boundSentence, isInexact, roundedUp } from './format.ts'
import { Status } from './Status.tsx'
import './summary.css'

function Caveats({ figures, finished }: { figures: Figures; finished: boolean }): JSX.Element {
  return (
    <>
      {finished && !figures.converged && (
        <p className="hint summary-warning">Stopped at the iteration limit.</p>
      )}
      {isInexact(figures.embeddingError) && (
        <p className="hint summary-warning">
          This holds for the embedded distances, up to {roundedUp(figures.embeddingError, 2)} off the
          matrix’s. The envelope is exact.
        </p>
      )}
    </>
  )
}

export function Summary({ latest }: { readonly latest: Progress | undefined }): JSX.Element {
  const state = useSolverStore((solver) => solver.state)
  const figures = useSolverStore((solver) => solver.solution?.figures)
  const notice = useSolverStore((solver) => solver.engine?.notice)
  return (
    <div className="summary">
      <div className="summary-head">
        <Status />
        {state === 'paused' ? (
          <IconButton variant="plain" icon={Play} label="Resume" onClick={resumeSolver} />
        ) : (
          <IconButton
            variant="plain"
            icon={Pause}
            label="Pause"
            disabled={state !== 'solving'}
            onClick={pauseSolver}
          />
        )}
      </div>
      {state !== 'failed' && state !== 'waiting' && (
        <p className="summary-bound" data-testid="bound" data-pending={!figures}>
          {figures ? boundSentence(figures.labelGap) : 'Closing the gap…'}
        </p>
      )}
      {figures && <Caveats figures={figures} finished={state === 'solved'} />}
      {state === 'failed' && <EnvelopeWayOut />}
      {latest && (
        <p className="hint">{`${latest.iterations.toLocaleString('en')} iterations · ${latest.seconds.toFixed(2)} s`}</p>
      )}
      {notice && state !== 'failed' && <p className="hint">{notice}</p>}
    </div>
  )
}
