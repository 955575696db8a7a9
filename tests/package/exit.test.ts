import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'

// A package can import itself by name, so this runs the built library through package.json's exports.
test.each(['cpu', 'gpu'])('a script that solves on the %s engine ends by itself', async (backend) => {
  const script = `
    import { solve } from 'partita'
    const costs = Float32Array.of(0, 5, 5, 0)
    const result = await solve({ costs, shape: [1, 2], labels: 2, potential: 'potts', lambda: 1, backend: '${backend}' })
    console.log(result.backend, result.labels.join(), result.labelEnergy.toFixed(4))`
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '--eval', script], {
    cwd: new URL('../..', import.meta.url),
    timeout: 50_000,
  })
  expect(stdout).toBe(`${backend} 0,1 1.0000\n`)
})
