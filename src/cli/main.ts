import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { dirname, join } from 'node:path'
import { version } from '../../package.json'
import { OptionError, type OptionReader } from '../api/option-reader.ts'
import { messageOf } from '../model/errors.ts'
import { parseArguments } from './arguments.ts'
import { labelFiles } from './batch.ts'
import { compileKernelsAhead } from './compile-ahead.ts'
import { helpText } from './help.ts'
import { serveStudio } from './serve.ts'
import { codeOf } from './system-error.ts'
import { complain, print } from './terminal.ts'

const EXIT = { result: 0, badInput: 1, wrongCall: 2, SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const

async function serveUntilStopped(options: OptionReader, signal: AbortSignal): Promise<void> {
  const folder = join(dirname(fileURLToPath(import.meta.url)), 'studio')
  const studio = await serveStudio(folder, options.integer('port', 0, 65_535))
  print(`Partita is running at ${studio.url}\nPress Ctrl-C to stop it.`)
  if (!signal.aborted) await once(signal, 'abort')
  studio.close()
}

async function run(args: readonly string[], signal: AbortSignal): Promise<number> {
  const invocation = parseArguments(args)
  const { command, options } = invocation
  if (options.boolean('help')) print(helpText(command))
  else if (options.boolean('version')) print(version)
  else if (command === 'studio') await serveUntilStopped(options, signal)
  else if (!(await labelFiles(invocation, signal))) return EXIT.badInput
  return EXIT.result
}

async function main(args: readonly string[]): Promise<number> {
  compileKernelsAhead()
  const stop = new AbortController()
  let stoppedStatus: number = EXIT.SIGINT
  for (const name of ['SIGHUP', 'SIGINT', 'SIGTERM'] as const) {
    // Once only: a second Ctrl-C ends the process at once.
    process.once(name, () => {
      stoppedStatus = EXIT[name]
      stop.abort()
    })
  }
  // A reader that has left, as in `partita … | head -1`, is no reason to leave files unwritten.
  process.stdout.on('error', (error) => {
    if (codeOf(error) === 'EPIPE') return
    complain(`Cannot write to stdout: ${messageOf(error)}`)
    process.exit(EXIT.badInput)
  })
  // With stderr gone there is nowhere left to say so.
  process.stderr.on('error', () => {})
  try {
    return await run(args, stop.signal)
  } catch (error) {
    if (stop.signal.aborted) {
      complain('Stopped. No unfinished file was left.')
      return stoppedStatus
    }
    const wrongCall = error instanceof OptionError
    complain(
      wrongCall
        ? `${error.message}\nRun "partita --help" for the commands and their flags.`
        : messageOf(error),
    )
    return wrongCall ? EXIT.wrongCall : EXIT.badInput
  }
}

void main(process.argv.slice(2)).then((status) => (process.exitCode = status))
