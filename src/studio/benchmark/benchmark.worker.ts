import { Run } from './run.ts'

new Run((report) => postMessage(report)).start().catch(reportError)
