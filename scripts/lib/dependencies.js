import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT, run, runNode } from './run.js'

/**
 * @param {string} lockFile
 * @returns {Record<string, { version?: string, optional?: boolean }>}
 */
function lockedPackages(lockFile) {
  return JSON.parse(readFileSync(lockFile, 'utf8')).packages
}

/**
 * Whether node_modules holds what the lock file asks for. npm writes its own record last, so an install
 * that was cut short has none.
 * @param {string} root
 * @returns {boolean}
 */
export function dependenciesAreCurrent(root) {
  const record = join(root, 'node_modules', '.package-lock.json')
  if (!existsSync(record)) return false
  const installed = lockedPackages(record)
  return Object.entries(lockedPackages(join(root, 'package-lock.json'))).every(([path, wanted]) => {
    if (path === '' || (wanted.optional && !installed[path])) return true
    return installed[path]?.version === wanted.version && existsSync(join(root, path))
  })
}

/** @returns {void} */
export function ensureDependencies() {
  if (dependenciesAreCurrent(ROOT)) return
  console.log('Installing the dependencies…')
  // Inside a lifecycle script npm would inherit --global and --dry-run from the outer call.
  const args = ['ci', '--include=dev', '--include=optional', '--no-global', '--no-dry-run']
  const npm = process.env.npm_execpath
  const installed = npm?.endsWith('npm-cli.js')
    ? runNode([npm, ...args])
    : run('npm', args, { shell: process.platform === 'win32' })
  if (installed) return
  console.error('The dependencies could not be installed. The cause is in the lines from npm above.')
  process.exit(1)
}
