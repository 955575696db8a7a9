import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { binOf, runNode } from './run.js'

const RELATIVE_IMPORT = /(['"])(\.\.?\/[^'"]+)\.ts\1/g

/**
 * Copies the declarations that index.d.ts leads to. Their imports end in `.js`, which every TypeScript resolves.
 * @param {string} from
 * @param {string} to
 * @returns {void}
 */
function copyReachable(from, to) {
  const modules = new Set(['index'])
  for (const module of modules) {
    const text = readFileSync(join(from, `${module}.d.ts`), 'utf8')
    for (const [, , path] of text.matchAll(RELATIVE_IMPORT)) modules.add(join(dirname(module), path))
    mkdirSync(dirname(join(to, module)), { recursive: true })
    writeFileSync(join(to, `${module}.d.ts`), text.replaceAll(RELATIVE_IMPORT, '$1$2.js$1'))
  }
}

/**
 * Writes the library's public declarations, and none of the inner ones.
 * @param {string} folder
 * @returns {boolean} whether it succeeded
 */
export function buildDeclarations(folder) {
  const all = mkdtempSync(join(tmpdir(), 'partita-types-'))
  try {
    if (!runNode([binOf('typescript', 'tsc'), '-p', 'tsconfig.build.json', '--outDir', all])) return false
    rmSync(folder, { recursive: true, force: true })
    copyReachable(all, folder)
    return true
  } finally {
    rmSync(all, { recursive: true, force: true })
  }
}
