import { join, parse, sep } from 'node:path'
import { OptionError } from '../api/option-reader.ts'
import { listed } from '../api/wording.ts'
import type { Invocation } from './arguments.ts'
import { identityOf, isFolder } from './disk.ts'
import { flagsOf } from './flags.ts'
import { extensionOf, LABEL_EXTENSIONS, namesLabelFile } from './label-formats.ts'

/** One input, and the files that are written for it. */
export interface Job {
  readonly input: string
  readonly output: string
  readonly certificate?: string
}

/** `<stem>.labels.png` for each input. A repeated stem gets a number that no other input needs. */
function outputNames(inputs: readonly string[]): string[] {
  // Many disks ignore case.
  const folded = (stem: string): string => stem.normalize().toLowerCase()
  const stems = inputs.map((input) => parse(input).name)
  const reserved = new Set(stems.map(folded))
  const taken = new Set<string>()
  return stems.map((stem) => {
    let name = stem
    for (let copy = 2; taken.has(folded(name)) || (name !== stem && reserved.has(folded(name))); copy++) {
      name = `${stem}-${copy}`
    }
    taken.add(folded(name))
    return `${name}.labels.png`
  })
}

function outputPaths({ inputs, options }: Invocation): string[] {
  const rule = `a ${listed(LABEL_EXTENSIONS, 'or')} file, or a folder (end it with /)`
  const out = options.text('out') ?? options.refuse('out', rule)
  const folder = out.endsWith('/') || out.endsWith(sep) || isFolder(out)
  if (!folder && inputs.length === 1) return namesLabelFile(out) ? [out] : options.refuse('out', rule)
  if (!folder && namesLabelFile(out)) options.refuse('out', `a folder for ${inputs.length} inputs`)
  return outputNames(inputs).map((name) => join(out, name))
}

export function filesOf({ output, certificate }: Job): string[] {
  return certificate === undefined ? [output] : [output, certificate]
}

function assertInputsAreSafe(jobs: readonly Job[], { command, inputs, options }: Invocation): void {
  const sideInputs = flagsOf(command).flatMap(({ key, reads }) => (reads ? (options.text(key) ?? []) : []))
  const read = new Map([...inputs, ...sideInputs].map((path) => [identityOf(path), path]))
  for (const path of jobs.flatMap(filesOf)) {
    const input = read.get(identityOf(path))
    if (input !== undefined) {
      throw new OptionError(`Writing ${path} would replace the input ${input}. Choose another path.`)
    }
  }
}

/** Decides every output's path before anything is read or written. */
export function planJobs(invocation: Invocation): Job[] {
  const { command, inputs, options } = invocation
  if (inputs.length === 0) {
    throw new OptionError(
      `${command} needs ${command === 'segment' ? 'an image' : 'a .npy file of costs'} to label.`,
    )
  }
  const outputs = outputPaths(invocation)
  if (options.raw('style') !== undefined && extensionOf(outputs[0]) !== '.png') {
    throw new OptionError(`--style is for PNG output only, and ${outputs[0]} is no PNG.`)
  }
  const certificate = options.text('certificate')
  if (certificate !== undefined && inputs.length > 1) {
    throw new OptionError(`--certificate names one file, so it takes one input, not ${inputs.length}.`)
  }
  const jobs = inputs.map((input, index) => ({ input, output: outputs[index], certificate }))
  assertInputsAreSafe(jobs, invocation)
  if (certificate !== undefined && extensionOf(certificate) !== '.npz') {
    options.refuse('certificate', 'a .npz file')
  }
  return jobs
}
