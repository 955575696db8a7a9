// Prints the last line of CI. Arguments: the exit status of `npm test`, then that of each further check.
import { readReport, REPORTS, tallyTests } from './lib/reports.js'

const [testsSucceeded, ...checks] = process.argv.slice(2).map((status) => status === '0')
const tests = tallyTests(readReport(REPORTS.vitest), readReport(REPORTS.playwright), testsSucceeded)
// Only tests count as passed, but a failed check counts as a failure.
const failed = tests.failed + checks.filter((succeeded) => !succeeded).length
console.log(`${tests.passed} passed, ${failed} failed`)
process.exitCode = failed === 0 ? 0 : 1
