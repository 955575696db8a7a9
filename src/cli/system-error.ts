import { messageOf } from '../model/errors.ts'

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is a file, not a folder',
  EEXIST: 'a file of that name is in the way',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  ENAMETOOLONG: 'its name is too long',
  ELOOP: 'its links go round in a circle',
  EADDRINUSE: 'it is in use',
  ERR_FS_FILE_TOO_LARGE: 'it is larger than 2 GiB',
}

export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : ''
}

/** Why the system refused, as the end of a sentence. */
export function causeOf(error: unknown): string {
  return CAUSES[codeOf(error)] ?? messageOf(error)
}
