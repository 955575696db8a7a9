import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from './run.js'

/**
 * @typedef {{ passed: number, failed: number }} Tally
 * @typedef {{ numPassedTests: number, numTotalTests: number }} VitestReport
 * @typedef {{ stats: { expected: number, unexpected: number, flaky: number, skipped: number } }} PlaywrightReport
 */

export const REPORTS = {
  vitest: join(ROOT, 'test-results', 'vitest.json'),
  playwright: join(ROOT, 'test-results', 'playwright.json'),
}

/**
 * @template Report
 * @param {string} path
 * @returns {Report | null} null when the runner ended before it wrote a whole report
 */
export function readReport(path) {
  try {
    return JSON.parse(readFileSync(path, 'utf8'))
  } catch {
    return null
  }
}

/**
 * A test that did not run has not passed. A runner without a report counts as one failure, and so does a
 * failed run in which no single test failed.
 * @param {VitestReport | null} vitest
 * @param {PlaywrightReport | null} playwright
 * @param {boolean} succeeded whether `npm test` ended with status 0
 * @returns {Tally}
 */
export function tallyTests(vitest, playwright, succeeded) {
  const stats = playwright?.stats
  const unitFailed = vitest ? vitest.numTotalTests - vitest.numPassedTests : 1
  const browserFailed = stats ? stats.unexpected + stats.flaky + stats.skipped : 1
  return {
    passed: (vitest?.numPassedTests ?? 0) + (stats?.expected ?? 0),
    failed: Math.max(unitFailed + browserFailed, succeeded ? 0 : 1),
  }
}
