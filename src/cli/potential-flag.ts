import { existsSync } from 'node:fs'
import { readNamedPotential, refusePotential } from '../api/choices.ts'
import { MatrixError, matrixPotential } from '../api/matrix.ts'
import type { OptionReader } from '../api/option-reader.ts'
import { parseMatrix } from '../files/matrix-csv.ts'
import { InputError } from '../model/errors.ts'
import type { Potential } from '../model/potential.ts'
import { readBytes } from './disk.ts'

/** Reads and checks a matrix once for all inputs. */
async function readMatrix(path: string, firstId: number): Promise<Potential> {
  const { rows, names } = parseMatrix(await readBytes(path), path)
  try {
    return matrixPotential(rows, firstId, names)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    const repaired = error instanceof MatrixError ? error.repaired.map((row) => row.join(',')) : []
    const offer = repaired.length > 0 ? ` This repaired matrix is a metric:\n${repaired.join('\n')}` : ''
    throw new InputError(`${path}: ${error.message}${offer}`)
  }
}

export async function readPotentialFlag(
  options: OptionReader,
  forImages: boolean,
): Promise<Potential | undefined> {
  const text = options.text('potential')
  if (text === undefined) return undefined
  const named = readNamedPotential(options, forImages)
  if (named) return named
  const meantAsFile = existsSync(text) || /[/\\]|\.[a-z]\w*$/i.test(text)
  return meantAsFile ? readMatrix(text, forImages ? 1 : 0) : refusePotential(options, 'a CSV file')
}
