import { join, parse, sep } from 'node:path'
import { assertMaskGiven } from '../api/mask.ts'
import { OptionError } from '../api/option-reader.ts'
import { listed } from '../api/wording.ts'
import type { Invocation } from './arguments.ts'
import { folded, identityOf, isFolder, placeOf } from './disk.ts'
import { flagsOf } from './flags.ts'
import { listInputs } from './folders.ts'
import { extensionOf, LABEL_EXTENSIONS } from './label-formats.ts'

/** One input, and the files that are written for it. */
export interface Job {
  readonly input: string
  readonly output: string
  readonly certificate?: string
  readonly inpainted?: string
}

export interface Plan {
  readonly jobs: readonly Job[]
  /** A sentence for each folder that gave no input. */
  readonly faults: readonly string[]
}

/** `<stem><suffix>` for each input. A repeated stem gets a number that no other input needs. */
function outputNames(inputs: readonly string[], suffix: string): string[] {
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

function outputPaths(
  { inputs, options }: Invocation,
  files: readonly string[],
  { key, extensions, suffix }: OutputFlag,
): string[] {
  const rule = `a ${listed(extensions, 'or')} file, or a folder (end it with /)`
  const out = options.text(key) ?? options.refuse(key, rule)
  const folder = out.endsWith('/') || out.endsWith(sep) || isFolder(out)
  const namesFile = extensions.includes(extensionOf(out))
  // However few images a folder holds today, its labels go to a folder.
  const single = inputs.length === 1 && !isFolder(inputs[0])
  if (!folder && single) return namesFile ? [out] : options.refuse(key, rule)
  if (!folder && namesFile)
    options.refuse(
      key,
      `a folder for ${inputs.length === 1 ? `the files in ${inputs[0]}` : `${inputs.length} inputs`}`,
    )
  return outputNames(files, suffix).map((name) => join(out, name))
}

export function filesOf({ output, certificate, inpainted }: Job): string[] {
  return [output, certificate, inpainted].filter((path) => path !== undefined)
}

function assertOutputsDiffer({ output, inpainted }: Job): void {
  if (inpainted === undefined || placeOf(inpainted) !== placeOf(output)) return
  throw new OptionError(`--out and --inpainted both name ${output}. Give each a file of its own.`)
}

function sideInputsOf({ command, options }: Invocation): string[] {
  return flagsOf(command).flatMap(({ key, reads }) => (reads ? (options.text(key) ?? []) : []))
}

function assertInputsAreSafe(jobs: readonly Job[], inputs: readonly string[]): void {
  const read = new Map(inputs.map((path) => [identityOf(path), path]))
  for (const path of jobs.flatMap(filesOf)) {
    const input = read.get(identityOf(path))
    if (input !== undefined) {
      throw new OptionError(`Writing ${path} would replace the input ${input}. Choose another path.`)
    }
  }
}

/** Decides every output's path before any input is decoded. */
export async function planJobs(invocation: Invocation): Promise<Plan> {
  const { command, inputs, options } = invocation
  if (inputs.length === 0) {
    throw new OptionError(
      `${command} needs ${command === 'segment' ? 'an image' : 'a .npy file of costs'} to label.`,
    )
  }
  const sideInputs = sideInputsOf(invocation)
  const { files, faults } = listInputs(command, inputs, sideInputs)
  const outputs = outputPaths(invocation, files, OUT)
  // A project may bring a mask of its own.
  if (options.raw('project') === undefined) assertMaskGiven(options, 'inpainted')
  const filled = options.raw('inpainted') === undefined ? [] : outputPaths(invocation, files, INPAINTED)
  if (options.raw('style') !== undefined && outputs.some((output) => extensionOf(output) !== '.png')) {
    throw new OptionError(`--style is for PNG output only, and ${outputs[0]} is no PNG.`)
  }
  const certificate = options.text('certificate')
  if (certificate !== undefined && files.length > 1) {
    throw new OptionError(`--certificate names one file, so it takes one input, not ${files.length}.`)
  }
  const jobs = files.map((input, index) => ({
    input,
    output: outputs[index],
    certificate,
    inpainted: filled.at(index),
  }))
  jobs.forEach(assertOutputsDiffer)
  assertInputsAreSafe(jobs, [...files, ...sideInputs])
  if (certificate !== undefined && extensionOf(certificate) !== '.npz') {
    options.refuse('certificate', 'a .npz file')
  }
  return { jobs, faults }
}
