import fc from 'fast-check'
import { expect } from 'vitest'
import { InputError } from '../../src/model/errors.ts'

export const SEEDED = { seed: 1, numRuns: 60 }

/** Cuts and alters a file. The reader must give a result, or an InputError that names the file. */
export async function expectSurvivesDamage(bytes, read) {
  const place = fc.nat(bytes.length - 1)
  const edits = fc.array(fc.tuple(place, fc.nat(255)), { maxLength: 3 })
  const property = fc.asyncProperty(edits, fc.option(place, { freq: 2 }), async (changes, cut) => {
    const damaged = new Uint8Array(bytes)
    for (const [at, value] of changes) damaged[at] = value
    try {
      await read(damaged.subarray(0, cut ?? bytes.length), 'damaged')
      return true
    } catch (error) {
      return error instanceof InputError && /^Cannot read "damaged": .+\.$/s.test(error.message)
    }
  })
  expect((await fc.check(property, SEEDED)).counterexample).toBeNull()
}
