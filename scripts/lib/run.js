import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))

/**
 * Runs a program in the repository's root, with its output on ours.
 * @param {string} program
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {boolean} whether it succeeded
 */
export function run(program, args, options = {}) {
  const { status, error } = spawnSync(program, args, { cwd: ROOT, stdio: 'inherit', ...options })
  if (error) console.error(`Cannot run ${program}: ${error.message}`)
  return status === 0
}

/**
 * @param {string[]} args
 * @param {Record<string, string>} [env] added to our own environment
 * @returns {boolean}
 */
export function runNode(args, env = {}) {
  return run(process.execPath, args, { env: { ...process.env, ...env } })
}

/**
 * The script behind an installed package's command. Run by Node, it needs no shell and no PATH.
 * @param {string} packageName
 * @param {string} [command]
 * @returns {string}
 */
export function binOf(packageName, command = packageName) {
  const folder = join(ROOT, 'node_modules', packageName)
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  return join(folder, typeof bin === 'string' ? bin : bin[command])
}
