import './styles/theme.css'
import './styles/base.css'
import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { openSample } from './open/open.ts'
import { SAMPLES } from './open/samples.ts'
import { App } from './shell/App.tsx'
import { startSolver } from './state/solver-link.ts'
import { startOverlayDefaults } from './state/view-link.ts'

startSolver(new URLSearchParams(location.search).get('backend'))
startOverlayDefaults()
void openSample(SAMPLES[0])

createRoot(document.querySelector('#root')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
)
