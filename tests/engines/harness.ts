import { expect, onTestFinished } from 'vitest'
import type { Problem } from '../../src/model/problem.ts'
import type { Energies, Engine, Iterates, Step, Workspace } from '../../src/solve/engine.ts'
import type { Point } from '../oracle/energies.ts'
import { dualPixels, radiusAt } from '../oracle/projections.ts'
import { chunks, norm, sum, type Vector } from '../oracle/vectors.ts'

/** The engine under test, which exists only once the tests run. */
export type EngineUnderTest = () => Engine

/** A seeded workspace that lasts as long as the test. */
export async function workspaceOn(engine: Engine, problem: Problem, start?: Iterates): Promise<Workspace> {
  const workspace = await engine.open(problem)
  onTestFinished(() => workspace.dispose())
  await workspace.seed(start)
  return workspace
}

export async function stepOnce(
  engine: Engine,
  problem: Problem,
  start: Iterates,
  step: Step,
): Promise<Iterates> {
  const workspace = await workspaceOn(engine, problem, start)
  await workspace.begin(step)
  await workspace.advance(step, 1)
  return workspace.read()
}

export function expectClose(actual: Vector, expected: Vector, tolerance: number, name = 'entry'): void {
  expect(actual.length, `length of ${name}`).toBe(expected.length)
  const at = Array.from(actual).findIndex((value, i) => !(Math.abs(value - expected[i]) <= tolerance))
  expect(at, `${name} ${at} is ${actual[at]}, not ${expected[at]} ± ${tolerance}`).toBe(-1)
}

export function expectSamePoint(actual: Point, expected: Point, tolerance: number): void {
  expectClose(actual.u, expected.u, tolerance, 'u')
  expectClose(actual.v, expected.v, tolerance, 'v')
}

/** `share` is the tolerance as a share of the energies' magnitude. */
export function expectSameEnergies(actual: Energies, expected: Energies, share: number): void {
  for (const name of ['primal', 'dual', 'magnitude'] as const) {
    expectClose([actual[name]], [expected[name]], share * expected.magnitude, name)
  }
}

export function expectOnSimplex(problem: Problem, u: Float32Array): void {
  expect([...u].filter((share) => share < 0)).toEqual([])
  const totals = chunks(u, problem.labels).map(sum)
  expectClose(totals, new Float64Array(totals.length).fill(1), 4e-6, 'sum of shares')
}

export function expectInBall(problem: Problem, v: Float32Array): void {
  const outside = dualPixels(problem, v).filter(
    (point, pixel) => !(norm(point) <= radiusAt(problem, pixel) * (1 + 2e-6)),
  )
  expect(outside).toEqual([])
}

export function expectFeasible(problem: Problem, { u, v }: Iterates): void {
  expectOnSimplex(problem, u)
  expectInBall(problem, v)
  expect([...u].filter((share, at) => share > 0 && problem.costs[at] === Infinity)).toEqual([])
}
