// fflate's own reader checks no CRC, and cuts an entry off in silence when its stated size is too small.
import { Inflate, ZipPassThrough } from 'fflate'
import { hasSignature, viewOf } from '../bytes.ts'
import { Fault } from './checks.ts'

export interface ZipEntry {
  readonly name: string
  readonly method: number
  readonly crc: number
  /** As the zip states it. */
  readonly size: number
  readonly packed: Uint8Array
}

const [STORED, DEFLATED] = [0, 8]
const [END_BYTES, DIRECTORY_BYTES, LOCAL_BYTES, LONGEST_COMMENT] = [22, 46, 30, 65_535]
/** Deflate expands at most 1032 times, so one step gives at most 17 MB. */
const STEP_BYTES = 16_384

function endOfDirectory(bytes: Uint8Array): number {
  const last = bytes.length - END_BYTES
  for (let at = last; at >= Math.max(0, last - LONGEST_COMMENT); at--) {
    if (bytes[at] === 0x50 && hasSignature(bytes, 'PK\x05\x06', at)) return at
  }
  throw new Fault('the file is cut short, or is not a zip')
}

/** Unpacks nothing. */
export function listZip(bytes: Uint8Array): ZipEntry[] {
  const view = viewOf(bytes)
  const short = (at: number): number => view.getUint16(at, true)
  const long = (at: number): number => view.getUint32(at, true)
  function assertHeader(signature: string, at: number, length: number): void {
    if (at + length > bytes.length || !hasSignature(bytes, signature, at))
      throw new Fault('its list of files is broken')
  }
  const end = endOfDirectory(bytes)
  const entries: ZipEntry[] = []
  for (let at = long(end + 16); entries.length < short(end + 10);) {
    assertHeader('PK\x01\x02', at, DIRECTORY_BYTES)
    const [local, nameAt] = [long(at + 42), at + DIRECTORY_BYTES]
    assertHeader('PK\x03\x04', local, LOCAL_BYTES)
    const start = local + LOCAL_BYTES + short(local + 26) + short(local + 28)
    entries.push({
      name: new TextDecoder().decode(bytes.subarray(nameAt, nameAt + short(at + 28))),
      method: short(at + 10),
      crc: long(at + 16),
      size: long(at + 24),
      packed: bytes.subarray(start, start + long(at + 20)),
    })
    at = nameAt + short(at + 28) + short(at + 30) + short(at + 32)
  }
  return entries
}

/** fflate gives out its CRC-32 only on an entry that is being written. */
function checksumOf(bytes: Uint8Array): number {
  const entry = new ZipPassThrough('')
  entry.ondata = (): void => undefined
  entry.push(bytes, true)
  return entry.crc >>> 0
}

/** Stops as soon as the entry outgrows its stated size. */
export function unpack({ name, method, crc, size, packed }: ZipEntry): Uint8Array {
  if (method !== STORED && method !== DEFLATED) throw new Fault(`${name} is neither stored nor deflated`)
  const bytes = new Uint8Array(size)
  let filled = 0
  function append(chunk: Uint8Array): void {
    if (filled + chunk.length > size) throw new Fault(`${name} is larger than the zip says`)
    bytes.set(chunk, filled)
    filled += chunk.length
  }
  try {
    if (method === STORED) append(packed)
    else {
      const inflate = new Inflate(append)
      for (let at = 0; at < packed.length; at += STEP_BYTES)
        inflate.push(packed.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= packed.length)
    }
  } catch (error) {
    throw error instanceof Fault ? error : new Fault(`${name} cannot be unpacked`)
  }
  if (filled !== size || checksumOf(bytes) !== crc) throw new Fault(`${name} does not match its checksum`)
  return bytes
}
