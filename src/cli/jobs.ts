import { join, parse, sep } from 'node:path'
import { assertMaskGiven } from '../api/mask.ts'
import { OptionError } from '../api/option-reader.ts'
import { listed } from '../api/wording.ts'
import type { Invocation } from './arguments.ts'
import { identityOf, isFolder } from './disk.ts'
import { flagsOf } from './flags.ts'
import { extensionOf, LABEL_EXTENSIONS } from './label-formats.ts'

/** One input, and the files that are written for it. */
export interface Job {
  readonly input: string
  readonly output: string
  readonly certificate?: string
  readonly inpainted?: string
}

/** `<stem><suffix>` for each input. A repeated stem gets a number that no other input needs. */
function outputNames(inputs: readonly string[], suffix: string): string[] {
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
    return name + suffix
  })
}

/** A flag that names one file, or a folder with a file for each input. */
interface OutputFlag {
  readonly key: string
  readonly extensions: readonly string[]
  readonly suffix: string
}

const OUT: OutputFlag = { key: 'out', extensions: LABEL_EXTENSIONS, suffix: '.labels.png' }
const INPAINTED: OutputFlag = { key: 'inpainted', extensions: ['.png'], suffix: '.inpainted.png' }

function outputPaths({ inputs, options }: Invocation, { key, extensions, suffix }: OutputFlag): string[] {
  const rule = `a ${listed(extensions, 'or')} file, or a folder (end it with /)`
  const out = options.text(key) ?? options.refuse(key, rule)
  const folder = out.endsWith('/') || out.endsWith(sep) || isFolder(out)
  const namesFile = extensions.includes(extensionOf(out))
  if (!folder && inputs.length === 1) return namesFile ? [out] : options.refuse(key, rule)
  if (!folder && namesFile) options.refuse(key, `a folder for ${inputs.length} inputs`)
  return outputNames(inputs, suffix).map((name) => join(out, name))
}

export function filesOf({ output, certificate, inpainted }: Job): string[] {
  return [output, certificate, inpainted].filter((path) => path !== undefined)
}

function assertOutputsDiffer({ output, inpainted }: Job): void {
  if (inpainted === undefined || identityOf(inpainted) !== identityOf(output)) return
  throw new OptionError(`--out and --inpainted both name ${output}. Give each a file of its own.`)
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
  const outputs = outputPaths(invocation, OUT)
  assertMaskGiven(options, 'inpainted')
  const filled = options.raw('inpainted') === undefined ? [] : outputPaths(invocation, INPAINTED)
  if (options.raw('style') !== undefined && extensionOf(outputs[0]) !== '.png') {
    throw new OptionError(`--style is for PNG output only, and ${outputs[0]} is no PNG.`)
  }
  const certificate = options.text('certificate')
  if (certificate !== undefined && inputs.length > 1) {
    throw new OptionError(`--certificate names one file, so it takes one input, not ${inputs.length}.`)
  }
  const jobs = inputs.map((input, index) => ({
    input,
    output: outputs[index],
    certificate,
    inpainted: filled.at(index),
  }))
  jobs.forEach(assertOutputsDiffer)
  assertInputsAreSafe(jobs, invocation)
  if (certificate !== undefined && extensionOf(certificate) !== '.npz') {
    options.refuse('certificate', 'a .npz file')
  }
  return jobs
}
