import { InputError } from '../../model/errors.ts'
import { Fault, fields, oneOf, whole } from './checks.ts'
import { manifestV1, type ManifestV1 } from './version-1.ts'

const VERSION: Manifest['version'] = 1

/** The manifest of the version that this release writes. */
export type Manifest = ManifestV1

export type PartName = 'image.bin' | 'alpha.bin' | 'strokes.bin' | 'mask.bin' | 'probabilities.bin'

/** Work as a project file and an autosave both hold it: a manifest of any version, and binary parts. */
export interface Stored {
  readonly manifest: unknown
  /** Throws a Fault when the part is missing, and may refuse one above `maxBytes` without reading it. */
  part(name: PartName, maxBytes: number): Uint8Array
}

/** Entry n − 1 turns version n into version n + 1. A released version's file and migration never change. */
const MIGRATIONS: readonly ((older: Stored) => Stored)[] = []

const header = fields({ format: oneOf('partita-project'), version: whole(1, Number.MAX_SAFE_INTEGER) })

export function upToDate(stored: Stored, name: string): Stored & { readonly manifest: Manifest } {
  const { version } = header(stored.manifest, '')
  if (version > VERSION) {
    throw new InputError(
      `"${name}" was saved by a newer version of Partita: it has format version ${version}, and this one reads up to ${VERSION}. Update Partita to open it.`,
    )
  }
  const current = MIGRATIONS.slice(version - 1).reduce((older, migrate) => migrate(older), stored)
  return { ...current, manifest: manifestV1(current.manifest, '') }
}

/** Gives a Fault the name of the work that has it. */
export function namingFaults<T>(name: string, read: () => T): T {
  try {
    return read()
  } catch (error) {
    if (!(error instanceof Fault)) throw error
    throw new InputError(`Cannot open "${name}", because the project is damaged: ${error.message}.`)
  }
}
