import { Pause, Play } from 'lucide-react'
import type { JSX } from 'react'
import type { Figures, Progress } from '../../solve/result.ts'
import { IconButton } from '../controls/Button.tsx'
import { pauseSolver, resumeSolver } from '../state/solver-link.ts'
import { useSolverStore } from '../state/solver-store.ts'
import { boundSentence } from './format.ts'
import { Status } from './Status.tsx'
import './summary.css'

/** Below this, an embedding's error is only rounding. */
const EXACT_EMBEDDING = 1e-6

function Caveats({ figures, finished }: { figures: Figures; finished: boolean }): JSX.Element {
  return (
    <>
      {finished && !figures.converged && (
        <p className="hint summary-warning">Stopped at the iteration limit.</p>
      )}
      {figures.embeddingError > EXACT_EMBEDDING && (
        <p className="hint summary-warning">
          The bound is for a nearby matrix, whose cells differ by about{' '}
          {figures.embeddingError.toPrecision(2)} at most.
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
      {state !== 'failed' && (
        <p className="summary-bound" data-testid="bound" data-pending={!figures}>
          {figures ? boundSentence(figures.labelGap) : 'Closing the gap…'}
        </p>
      )}
      {latest && (
        <p className="hint">{`${latest.iterations.toLocaleString('en')} iterations · ${latest.seconds.toFixed(2)} s`}</p>
      )}
      {figures && <Caveats figures={figures} finished={state === 'solved'} />}
      {notice && state !== 'failed' && <p className="hint">{notice}</p>}
    </div>
  )
}
