import { FLAG_GROUPS, flagName, type Command, type Flag } from './flags.ts'

const WIDTH = 100
const INDENT = 28

interface Summary {
  readonly usage: string
  readonly purpose: string
  readonly examples: readonly string[]
}

const SUMMARIES: Readonly<Record<Command, Summary>> = {
  studio: { usage: 'partita [--port N]', purpose: 'serve the studio and print its URL', examples: [] },
  segment: {
    usage: 'partita segment IMAGE... --out PATH',
    purpose: 'label images, or folders of them',
    examples: [
      'partita segment photo.jpg --labels 4 --out labels.png',
      "partita segment *.png --colors '#000000,#ffffff' --lambda 0.5 --out labels/",
      'partita segment dog.jpg --scribbles strokes.png --out labels.png',
      'partita segment slides/ --project tissue.partita --out labels/',
      'partita segment stack.tif --page 3 --levels 4 --out labels.tif',
      'partita segment cells.png --probabilities classes.tif --out labels.png',
      'partita segment noisy.png --levels 16 --potential linear --style color --out clean.png',
      'partita segment torn.png --levels 32 --mask tear.png --out labels.png --inpainted whole.png',
    ],
  },
  solve: {
    usage: 'partita solve COSTS.npy --out PATH',
    purpose: 'label a cost volume shaped H×W×L or D×H×W×L with 0…L−1',
    examples: [
      'partita solve costs.npy --gap 1e-4 --out labels.npy --json --certificate proof.npz',
      'partita solve costs.npy --potential distances.csv --relaxation envelope --solver dr --out labels.npy',
    ],
  },
}

function describeFlag({ key, short, value, help }: Flag): string {
  const lines = [`  ${short ? `-${short}, ` : ''}${flagName(key)} ${value ?? ''}`.padEnd(INDENT - 1)]
  for (const word of help.split(' ')) {
    if (lines[lines.length - 1].length + 1 + word.length > WIDTH) lines.push(' '.repeat(INDENT - 1))
    lines[lines.length - 1] += ` ${word}`
  }
  return lines.join('\n')
}

/** The help of one command. That of `partita` alone covers them all. */
export function helpText(command: Command): string {
  const all = command === 'studio'
  const summaries = all ? Object.values(SUMMARIES) : [SUMMARIES[command]]
  const groups = FLAG_GROUPS.filter((group) => all || group.commands.includes(command))
  return [
    ['Usage:', ...summaries.map(({ usage, purpose }) => `  ${usage.padEnd(38)}${purpose}`)],
    ...groups.map(({ title, flags }) => [`${title}:`, ...flags.map(describeFlag)]),
    ['Examples:', ...summaries.flatMap(({ examples }) => examples.map((example) => `  ${example}`))],
    ['Exit status: 0 for a result, 1 for input that cannot be used, 2 for a wrong call.'],
  ]
    .map((lines) => lines.join('\n'))
    .join('\n\n')
}
