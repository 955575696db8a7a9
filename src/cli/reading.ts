import { closeSync, openSync, readSync, statSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { InputError } from '../model/errors.ts'
import { causeOf } from './system-error.ts'

/** Node reads no more in one piece. */
const MAX_FILE_BYTES = 2 ** 31 - 1
/** Holds any header that is looked at. A file up to this size is simply read. */
const PART_BYTES = 2 ** 17

/** A large file that is not read yet. */
export interface Glimpse {
  readonly path: string
  readonly size: number
  readonly start: Uint8Array
}

/** Throws when a file is not worth reading whole. */
export type HeaderCheck = (file: Glimpse) => void | Promise<void>

export function readPart(path: string, position: number, length = PART_BYTES): Uint8Array {
  const part = new Uint8Array(length)
  const file = openSync(path, 'r')
  try {
    return part.subarray(0, readSync(file, part, 0, length, position))
  } finally {
    closeSync(file)
  }
}

/** Null for what cannot be read, and for a pipe, whose bytes can be read only once. */
export function glimpseOf(path: string): Glimpse | null {
  try {
    const stats = statSync(path)
    return stats.isFile() ? { path, size: stats.size, start: readPart(path, 0) } : null
  } catch {
    return null
  }
}

export async function readBytes(path: string, check: HeaderCheck): Promise<Uint8Array> {
  const glimpse = glimpseOf(path)
  if (glimpse && glimpse.size > PART_BYTES) await check(glimpse)
  if (glimpse && glimpse.size > MAX_FILE_BYTES) {
    throw new InputError(
      `Cannot read ${path}: it is above the limit of 2 GiB for a file. Crop it, or save its pages as files of their own.`,
    )
  }
  const buffer = await readFile(path).catch((error: unknown) => {
    throw new InputError(`Cannot read ${path}: ${causeOf(error)}.`)
  })
  // A Buffer's `slice` does not copy, as the readers expect of a Uint8Array.
  return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length)
}
