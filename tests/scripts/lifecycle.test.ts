import { tmpdir } from 'node:os'
import { expect, test } from 'vitest'
import { lifecycleMustBuild } from '../../scripts/lib/lifecycle.js'
import { ROOT } from '../../scripts/lib/run.js'

test.each([
  ['npm ci in a clone', 'prepare', 'ci', ROOT, false],
  ['npm install in a clone', 'prepare', 'install', ROOT, false],
  ['npm pack', 'prepack', 'pack', ROOT, true],
  ['npm pack, after prepack', 'prepare', 'pack', ROOT, false],
  ['npm link', 'prepare', 'link', ROOT, true],
  ['a git dependency', 'prepare', 'install', tmpdir(), true],
  ['a locked git dependency', 'prepare', 'ci', tmpdir(), true],
])('builds only when it must: %s', (_, event, command, project, builds) => {
  const env = { npm_lifecycle_event: event, npm_command: command, npm_config_local_prefix: project }
  expect(lifecycleMustBuild(env, ROOT)).toBe(builds)
})
