// Installs what is missing, builds, and serves the studio. Arguments go to the command: npm start -- --port 8080
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { ensureDependencies } from './lib/dependencies.js'
import { ROOT, runNode } from './lib/run.js'

ensureDependencies()
if (!runNode(['scripts/build.js', 'studio', 'cli'])) process.exit(1)
// In this process, so that a signal which ends it also ends the server.
await import(pathToFileURL(join(ROOT, 'dist', 'cli.js')).href)
