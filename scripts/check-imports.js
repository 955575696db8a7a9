// Fails on an import cycle in src, or an import that points outward.
import { readdirSync, readFileSync } from 'node:fs'
import { join, sep } from 'node:path'
import { findImportFaults } from './lib/import-rules.js'
import { ROOT } from './lib/run.js'

const paths = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' })
  .filter((name) => /\.[jt]sx?$/.test(name))
  .map((name) => `src/${name.replaceAll(sep, '/')}`)
const faults = findImportFaults(
  Object.fromEntries(paths.map((path) => [path, readFileSync(join(ROOT, path), 'utf8')])),
)

for (const fault of faults) console.error(fault)
if (faults.length > 0) process.exitCode = 1
else console.log(`The imports of ${paths.length} files point inward, and form no cycle.`)
