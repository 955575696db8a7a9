import { parseArgs } from 'node:util'
import { OptionError, OptionReader } from '../api/option-reader.ts'
import { didYouMean, listed, shown } from '../api/wording.ts'
import { ALL_FLAGS, FLAG_GROUPS, flagName, flagsOf, type Command, type Flag } from './flags.ts'

const NAMED_COMMANDS = ['segment', 'solve'] as const satisfies readonly Command[]

export interface Invocation {
  readonly command: Command
  readonly inputs: readonly string[]
  readonly options: OptionReader
}

interface FlagToken {
  readonly name: string
  readonly rawName: string
  readonly value?: string
  readonly inlineValue?: boolean
}

function tokenize(args: readonly string[]): { words: string[]; flags: FlagToken[] } {
  const options = Object.fromEntries(
    ALL_FLAGS.map(({ key, value, short }) => [
      flagName(key).slice(2),
      { type: value ? ('string' as const) : ('boolean' as const), ...(short && { short }) },
    ]),
  )
  // Not strict, so that the complaints are ours.
  const { positionals, tokens } = parseArgs({ args: [...args], options, strict: false, tokens: true })
  const flags = tokens
    .filter((token) => token.kind === 'option')
    .map((token): FlagToken => {
      // "-lambda" would otherwise be read as -l -a -m …
      const typed = args[token.index]
      return /^-[a-z]{2}/i.test(typed) ? { name: typed, rawName: typed } : token
    })
  return { words: positionals, flags }
}

function flagOf(command: Command, token: FlagToken): Flag {
  const isNamed = (flag: Flag): boolean => flagName(flag.key) === `--${token.name}`
  const flag = flagsOf(command).find(isNamed)
  if (flag) return flag
  const owners = FLAG_GROUPS.find((group) => group.flags.some(isNamed))?.commands
  if (owners) {
    const calls = owners.map((owner) => (owner === 'studio' ? '"partita" alone' : `"partita ${owner}"`))
    throw new OptionError(`${token.rawName} belongs to ${listed(calls, 'and')}.`)
  }
  const names = (command === 'studio' ? ALL_FLAGS : flagsOf(command)).map(({ key }) => flagName(key))
  throw new OptionError(`There is no flag ${token.rawName}.${didYouMean(token.rawName, names)}`)
}

/** Text that is no number stays text, for the option's own check to refuse. */
function valueOf(flag: Flag, { rawName, value, inlineValue }: FlagToken): unknown {
  if (!flag.value) {
    if (value !== undefined) throw new OptionError(`${rawName} takes no value.`)
    return true
  }
  if (!value?.trim() || (!inlineValue && value.startsWith('--'))) {
    throw new OptionError(
      `${rawName} needs a value, as in ${rawName} ${flag.value}. ${flag.advice ?? ''}`.trim(),
    )
  }
  return flag.numeric && Number.isFinite(Number(value)) ? Number(value) : value
}

/** When a flag is repeated, its last value counts. */
export function parseArguments(args: readonly string[]): Invocation {
  const { words, flags } = tokenize(args)
  const command = NAMED_COMMANDS.find((name) => name === words[0]) ?? 'studio'
  if (words[0] === 'help' || flags.some(({ name }) => name === 'help')) {
    return { command, inputs: [], options: new OptionReader({ help: true }, flagName) }
  }
  // In "partita --prot 80" the flag is at fault, and not the word after it.
  if (command === 'studio' && words.length > 0 && words[0] === args[0]) refuseCommand(words[0])
  const values: Record<string, unknown> = {}
  for (const token of flags) {
    const flag = flagOf(command, token)
    values[flag.key] = valueOf(flag, token)
  }
  if (command === 'studio' && words.length > 0) refuseCommand(words[0])
  return { command, inputs: words.slice(1), options: new OptionReader(values, flagName) }
}

function refuseCommand(word: string): never {
  const advice = didYouMean(word, NAMED_COMMANDS) || ` The commands are ${listed(NAMED_COMMANDS, 'and')}.`
  throw new OptionError(`There is no command ${shown(word)}.${advice}`)
}
