import { execSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { ROOT } from '../../scripts/lib/run.js'

/**
 * A new project with the tarball of the current build unpacked in it. The package's declared dependencies are
 * linked, so no network is needed, and `webgpu` and the development dependencies are absent.
 */
export function projectWithPackage(): string {
  const project = realpathSync(mkdtempSync(join(tmpdir(), 'partita-user-')))
  const installed = join(project, 'node_modules', 'partita')
  mkdirSync(installed, { recursive: true })
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }')
  const pack = `npm pack --ignore-scripts --offline --silent --pack-destination "${project}"`
  const tarball = execSync(pack, { cwd: ROOT, encoding: 'utf8' }).trim()
  execSync(`tar -xzf ${tarball} --strip-components=1 -C node_modules/partita`, { cwd: project })

  const { dependencies } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'))
  for (const name of Object.keys(dependencies)) {
    const link = join(project, 'node_modules', name)
    mkdirSync(dirname(link), { recursive: true })
    symlinkSync(join(ROOT, 'node_modules', name), link, 'junction')
  }
  return project
}
