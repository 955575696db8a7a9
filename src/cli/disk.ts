import { randomUUID } from 'node:crypto'
import {
  accessSync,
  constants,
  mkdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type BigIntStats,
} from 'node:fs'
import { readFile } from 'node:fs/promises'
import { dirname, join, resolve } from 'node:path'
import { InputError } from '../model/errors.ts'
import { causeOf } from './system-error.ts'

export interface OutputFile {
  readonly path: string
  readonly bytes: Uint8Array
}

function statOf(path: string): BigIntStats | null {
  try {
    return statSync(path, { bigint: true })
  } catch {
    return null
  }
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false
}

/** The same for two paths to one file, whatever links or spellings lead there. */
export function identityOf(path: string): string {
  const stats = statOf(path)
  return stats?.ino ? `${stats.dev}:${stats.ino}` : resolve(path)
}

export async function readBytes(path: string): Promise<Uint8Array> {
  const buffer = await readFile(path).catch((error: unknown) => {
    throw new InputError(`Cannot read ${path}: ${causeOf(error)}.`)
  })
  // A Buffer's `slice` does not copy, as the readers expect of a Uint8Array.
  return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length)
}

function writing(path: string, action: () => void): void {
  try {
    action()
  } catch (error) {
    throw new InputError(`Cannot write ${path}: ${causeOf(error)}.`)
  }
}

/** Makes the file's folder, and finds out before a long solve whether the file could be written. */
export function prepareOutput(path: string): void {
  writing(path, () => {
    const existing = statOf(path)
    if (existing && !existing.isFile())
      throw new Error(existing.isDirectory() ? 'it is a folder' : 'it is not a plain file')
    mkdirSync(dirname(path), { recursive: true })
    accessSync(existing ? path : dirname(path), constants.W_OK)
  })
}

/** Writes drafts, and names them only once all are whole. Synchronous, so that Ctrl-C cannot come in between. */
export function writeWhole(files: readonly OutputFile[]): void {
  const drafts = files.map((file) => ({
    ...file,
    draft: join(dirname(file.path), `.partita-${randomUUID()}`),
  }))
  try {
    for (const { path, draft, bytes } of drafts)
      writing(path, () => writeFileSync(draft, bytes, { flag: 'wx' }))
    for (const { path, draft } of drafts) writing(path, () => renameSync(draft, path))
  } finally {
    for (const { draft } of drafts) rmSync(draft, { force: true })
  }
}
