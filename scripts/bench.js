// Usage: node scripts/bench.js [SUITE [PART…]]. Without a name it runs every suite.
import { join } from 'node:path'
import { build } from 'vite'
import { ROOT, runNode } from './lib/run.js'

const outDir = join(ROOT, '.cache', 'bench')

if (!runNode(['scripts/build-kernels.js'])) process.exit(1)
await build({
  root: ROOT,
  configFile: join(ROOT, 'vite.package.config.ts'),
  mode: 'cli',
  logLevel: 'warn',
  ssr: { external: ['@playwright/test'] },
  build: { outDir, ssr: 'bench/main.ts', rolldownOptions: { output: { entryFileNames: 'bench.js' } } },
})
if (!runNode([join(outDir, 'bench.js'), ...process.argv.slice(2)])) process.exit(1)
