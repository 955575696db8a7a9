// npm's `prepack` and `prepare`: builds when the package is on its way into a tarball or another project.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { ensureDependencies } from './lib/dependencies.js'
import { lifecycleMustBuild } from './lib/lifecycle.js'
import { ROOT, run } from './lib/run.js'

if (lifecycleMustBuild(process.env, ROOT)) {
  if (!existsSync(join(ROOT, 'node_modules', 'vite'))) ensureDependencies()
  // All output goes to stderr, because scripts read the tarball's name from the stdout of `npm pack`.
  if (!run(process.execPath, ['scripts/build.js'], { stdio: ['ignore', 2, 2] })) process.exit(1)
}
