import { describe, expect, it } from 'vitest'
import { tallyTests } from '../../scripts/lib/reports.js'

const unit = { numPassedTests: 7, numTotalTests: 7 }
const browser = { stats: { expected: 3, unexpected: 0, flaky: 0, skipped: 0 } }

describe('the tally of CI', () => {
  it('adds up both runners', () => {
    expect(tallyTests(unit, browser, true)).toEqual({ passed: 10, failed: 0 })
  })

  it('counts every test that did not pass as failed', () => {
    const stats = { expected: 3, unexpected: 1, flaky: 1, skipped: 1 }
    expect(tallyTests({ ...unit, numTotalTests: 9 }, { stats }, false)).toEqual({ passed: 10, failed: 5 })
  })

  it('fails when a runner left no report, or crashed outside its tests', () => {
    expect(tallyTests(unit, null, true)).toEqual({ passed: 7, failed: 1 })
    expect(tallyTests(null, null, false)).toEqual({ passed: 0, failed: 2 })
    expect(tallyTests(unit, browser, false)).toEqual({ passed: 10, failed: 1 })
  })
})
