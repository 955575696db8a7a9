import './styles/theme.css'
import './styles/base.css'
import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { registerOffline } from './offline/register.ts'
import { resume } from './open/resume.ts'
import { App } from './shell/App.tsx'
import { startSolver } from './state/solver-link.ts'
import { startOverlayDefaults } from './state/view-link.ts'
import { startAutosave } from './storage/autosave.ts'

startSolver(new URLSearchParams(location.search).get('backend'))
startOverlayDefaults()
startAutosave()
void resume()
registerOffline()

createRoot(document.querySelector('#root')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
)
