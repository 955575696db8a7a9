// npm's `prepack` and `prepare`: builds when the package is on its way into a tarball or another project.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { ensureDependencies } from './lib/dependencies.js'
import { lifecycleMustBuild } from './lib/lifecycle.js'
import { ROOT, runNode } from './lib/run.js'

if (lifecycleMustBuild(process.env, ROOT)) {
  if (!existsSync(join(ROOT, 'node_modules', 'vite'))) ensureDependencies()
  if (!runNode(['scripts/build.js'])) process.exit(1)
}
