import { hasSignature, joinBytes, latin1Bytes, viewOf } from './bytes.ts'
import { unreadable } from './unreadable.ts'

const MAGIC = '\x93NUMPY'
const ALIGNMENT = 64

export interface NpyHeader {
  /** NumPy's type code without its byte order, such as "f4". */
  readonly type: string
  readonly bigEndian: boolean
  readonly fortranOrder: boolean
  readonly shape: number[]
  readonly dataOffset: number
}

export function isNpy(bytes: Uint8Array): boolean {
  return hasSignature(bytes, MAGIC)
}

export function readNpyHeader(bytes: Uint8Array, name: string): NpyHeader {
  if (bytes.length === 0) throw unreadable(name, 'the file is empty')
  if (hasSignature(bytes, 'PK\x03\x04')) {
    throw unreadable(name, 'it is a zip or .npz archive, not a .npy file. Save one array with numpy.save')
  }
  if (!isNpy(bytes)) throw unreadable(name, 'it is not a NumPy .npy file')
  if (bytes.length < 12) throw unreadable(name, 'the file is cut short inside its header')
  const version = bytes[6]
  if (version < 1 || version > 3) throw unreadable(name, `its .npy version, ${version}, is unknown`)
  const start = version === 1 ? 10 : 12
  const dataOffset =
    start + (version === 1 ? viewOf(bytes).getUint16(8, true) : viewOf(bytes).getUint32(8, true))
  if (dataOffset > bytes.length) throw unreadable(name, 'the file is cut short inside its header')

  const text = new TextDecoder()
    .decode(bytes.subarray(start, Math.min(dataOffset, 65_536)))
    .replaceAll('"', "'")
  if (/'descr'\s*:\s*\[/.test(text))
    throw unreadable(name, 'it holds records with named fields, not plain numbers')
  const type = /'descr'\s*:\s*'([<>|=]?)([\w?[\]]{1,20})'/.exec(text)
  const order = /'fortran_order'\s*:\s*(True|False)/.exec(text)
  const axes = /'shape'\s*:\s*\(([\d\sL,]{0,400})\)/.exec(text)
  if (!type || !order || !axes) throw unreadable(name, 'its .npy header is damaged')
  return {
    type: type[2],
    bigEndian: type[1] === '>',
    fortranOrder: order[1] === 'True',
    shape: (axes[1].match(/\d+/g) ?? []).map(Number),
    dataOffset,
  }
}

/** The header of a little-endian array in C order. */
export function encodeNpyHeader(type: string, shape: readonly number[]): Uint8Array {
  const axes = shape.length === 1 ? `${shape[0]},` : shape.join(', ')
  const fields = `{'descr': '${type.endsWith('1') ? '|' : '<'}${type}', 'fortran_order': False, 'shape': (${axes}), }`
  const prefix = MAGIC.length + 4
  const length = Math.ceil((prefix + fields.length + 1) / ALIGNMENT) * ALIGNMENT - prefix
  return joinBytes([
    latin1Bytes(MAGIC),
    Uint8Array.of(1, 0, length & 255, length >> 8),
    latin1Bytes(`${fields.padEnd(length - 1)}\n`),
  ])
}
