import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { dependenciesAreCurrent } from '../../scripts/lib/dependencies.js'

it('asks for an install exactly when node_modules differs from the lock file', () => {
  const root = mkdtempSync(join(tmpdir(), 'partita-'))
  onTestFinished(() => rmSync(root, { recursive: true }))
  const write = (file, packages) => writeFileSync(join(root, file), JSON.stringify({ packages }))
  const at = (version) => ({ 'node_modules/a': { version } })

  write('package-lock.json', {
    '': {},
    ...at('2'),
    'node_modules/other-platform': { version: '1', optional: true },
  })
  expect(dependenciesAreCurrent(root)).toBe(false)

  mkdirSync(join(root, 'node_modules/a'), { recursive: true })
  write('node_modules/.package-lock.json', at('1'))
  expect(dependenciesAreCurrent(root)).toBe(false)

  write('node_modules/.package-lock.json', at('2'))
  expect(dependenciesAreCurrent(root)).toBe(true)

  rmSync(join(root, 'node_modules/a'), { recursive: true })
  expect(dependenciesAreCurrent(root)).toBe(false)
})
