// Usage: node scripts/build.js [studio] [cli] [library] [--out FOLDER]. Without a name it builds all three.
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { build } from 'vite'
import { buildDeclarations } from './lib/declarations.js'
import { ROOT, runNode } from './lib/run.js'

const SHEBANG = '#!/usr/bin/env node\n'

/**
 * @param {string} config
 * @param {string} outDir
 * @param {string} [mode]
 * @returns {Promise<void>}
 */
async function bundle(config, outDir, mode) {
  await build({ root: ROOT, configFile: join(ROOT, config), mode, logLevel: 'warn', build: { outDir } })
}

/** @type {Record<string, (out: string) => Promise<void>>} */
const TARGETS = {
  async studio(out) {
    rmSync(join(out, 'studio'), { recursive: true, force: true })
    await bundle('vite.config.ts', join(out, 'studio'))
  },
  async cli(out) {
    await bundle('vite.package.config.ts', out, 'cli')
    const entry = join(out, 'cli.js')
    const code = readFileSync(entry, 'utf8')
    if (!code.startsWith('#!')) writeFileSync(entry, SHEBANG + code)
    chmodSync(entry, 0o755)
  },
  async library(out) {
    await bundle('vite.package.config.ts', out)
    if (!buildDeclarations(join(out, 'types'))) process.exit(1)
  },
}

const { values, positionals } = parseArgs({ allowPositionals: true, options: { out: { type: 'string' } } })
const unknown = positionals.find((name) => !Object.hasOwn(TARGETS, name))
if (unknown) {
  console.error(`There is no build called "${unknown}". Choose from ${Object.keys(TARGETS).join(', ')}.`)
  process.exit(2)
}

const out = values.out ? resolve(values.out) : join(ROOT, 'dist')
if (!runNode(['scripts/build-kernels.js'])) process.exit(1)
if (positionals.length === 0 && !values.out) rmSync(out, { recursive: true, force: true })
for (const name of positionals.length > 0 ? positionals : Object.keys(TARGETS)) {
  await TARGETS[name](out)
  console.log(`Built the ${name}.`)
}
