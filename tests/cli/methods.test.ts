import { unzipSync } from 'fflate'
import { expect, test } from 'vitest'
import { roughCosts } from '../api/examples.ts'
import { npyBytes, parseNpy, sandbox } from './sandbox.ts'

/** Three leaves around a hub, which no Euclidean space holds. */
const star = (unit) =>
  ['0,1,1,1', '1,0,2,2', '1,2,0,2', '1,2,2,0'].join('\n').replaceAll(/\d/g, (d) => d * unit)

function solving(flags, matrix = star(1)) {
  const box = sandbox()
  box.write('c.npy', npyBytes([5, 6, 4], roughCosts(120)))
  box.write('d.csv', matrix)
  return { box, run: box.run(`solve c.npy --potential d.csv --backend cpu --out o.npy ${flags}`) }
}

test.each(['dr', 'fpd', 'nesterov'])(
  '%s solves the envelope, whose certificate has no embedding',
  async (solver) => {
    const { box, run } = solving(
      `--lambda 0.1 --solver ${solver} --relaxation envelope --json --certificate c.npz`,
    )
    const { stdout, stderr } = await run
    expect(stderr).toBe('')
    const figures = JSON.parse(stdout)
    expect(figures).toMatchObject({ solver, relaxation: 'envelope', converged: true, embeddingError: 0 })
    expect('aPriori' in figures).toBe(solver === 'nesterov')
    const certificate = unzipSync(box.read('c.npz'))
    expect(certificate).not.toHaveProperty(['embedding.npy'])
    expect(parseNpy(certificate['v.npy']).shape).toEqual([5, 6, 2, 4])
  },
)

test.each([1, 1e-7])('an inexact embedding gets a note, for distances in units of %d', async (unit) => {
  const { stdout, stderr } = await solving(`--lambda ${0.1 / unit} --solver nesterov`, star(unit)).run
  expect(stderr).toMatch(/note:.*error of up to \d.*embedded distances.*envelope is exact/)
  expect(stdout).toMatch(/off by up to.*a priori, primal − dual ≤ \d.* at iteration \d+/)
})

test("a broken matrix is described by the file's names", async () => {
  const { status, stderr } = await solving('--json', ',sky,sea,sand\nsky,0,1,5\nsea,1,0,1\nsand,5,1,0').run
  expect(status).toBe(1)
  expect(stderr).toMatch(/between "sky" and "sand" is 5.*through "sea"/)
})
