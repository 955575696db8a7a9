import fc from 'fast-check'
import { unzipSync } from 'fflate'
import { expect, test } from 'vitest'
import { encodeCertificate } from '../../src/files/certificate.ts'
import { encodeNpy, readNpy } from '../../src/files/npy.ts'
import { metricOf } from '../../src/model/potential.ts'
import { createProblem, FORBIDDEN_COST } from '../../src/model/problem.ts'
import { expectSurvivesDamage, SEEDED } from './damage.ts'

function npy(type, shape, hex, order = 'False') {
  const header = `{'descr': '${type}', 'fortran_order': ${order}, 'shape': (${shape}), }\n`
  const prefix = Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00`, 'latin1')
  return Buffer.concat([prefix, Buffer.from(header), Buffer.from(hex.replaceAll(' ', ''), 'hex')])
}

test('every type and shape round-trips', () => {
  const types = fc.constantFrom(
    Int8Array,
    Uint8Array,
    Int16Array,
    Uint16Array,
    Int32Array,
    Uint32Array,
    Float32Array,
    Float64Array,
  )
  fc.assert(
    fc.property(types, fc.array(fc.nat(4), { maxLength: 4 }), fc.double(), (Type, shape, scale) => {
      const data = Type.from({ length: shape.reduce((a, b) => a * b, 1) }, (_, at) => at * scale - 3)
      const bytes = encodeNpy(data, shape)
      expect((bytes.length - data.byteLength) % 64).toBe(0)
      expect(readNpy(bytes, 'a.npy')).toEqual({ shape, data })
    }),
    SEEDED,
  )
})

test.each([
  ['<f2', '003c 00c1 0100 007c 017e', [1, -2.5, 2 ** -24, Infinity, NaN]],
  ['>f4', '3fc00000', [1.5]],
  ['>i2', 'fffe 0100', [-2, 256]],
  ['<i8', 'feffffffffffffff 0100000001000000', [-2, 2 ** 32 + 1]],
  ['>u8', '8000000000000000', [2 ** 63]],
  ['|b1', '00 01', [0, 1]],
])('reads %s and leaves the file as it is', (type, hex, values) => {
  const bytes = npy(type, `${values.length},`, hex)
  expect([...readNpy(bytes, 'a.npy').data]).toEqual(values)
  expect(bytes).toEqual(npy(type, `${values.length},`, hex))
})

test('Fortran order comes out in C order', () => {
  const { data } = readNpy(npy('|u1', '2, 3, 2', '00 06 02 08 04 0a 01 07 03 09 05 0b', 'True'), 'a.npy')
  expect([...data]).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11])
})

test.each([
  [/complex/, npy('<c8', '1,', '0000000000000000')],
  [/Python objects/, npy('|O', '1,', '00')],
  [/cut short.*2×2 needs 16 bytes/, npy('<f4', '2, 2', '00')],
  [/limit/, npy('<f4', '100000, 100000, 4', '00')],
  [/not a NumPy/, Buffer.from('0,1\n1,0')],
  [/\.npz/, Buffer.from('PK\x03\x04')],
])('refuses with %s', (message, bytes) => {
  expect(() => readNpy(bytes, 'a.npy')).toThrow(message)
})

test('a damaged file gives a result or a clear error', async () => {
  await expectSurvivesDamage(npy('>i2', '2, 2', '0001 0002 0003 0004', 'True'), readNpy)
})

test('a certificate holds every array in its shape, with finite costs', () => {
  const costs = Float32Array.of(0, Infinity, 1, 2, 3, 4)
  const problem = createProblem({ shape: [1, 3], costs, lambda: 0.1, metric: metricOf({ kind: 'potts' }, 2) })
  const { dimensions, matrix } = problem.embedding
  const iterates = { u: Float32Array.of(1, 0, 1, 0, 0, 1), v: new Float32Array(6 * dimensions).fill(0.5) }
  const labels = Uint8Array.of(0, 0, 1)
  const entries = Object.entries(unzipSync(encodeCertificate(problem, iterates, labels)))
  expect(Object.fromEntries(entries.map(([name, bytes]) => [name, readNpy(bytes, name)]))).toEqual({
    'costs.npy': { shape: [1, 3, 2], data: Float32Array.of(0, FORBIDDEN_COST, 1, 2, 3, 4) },
    'u.npy': { shape: [1, 3, 2], data: iterates.u },
    'v.npy': { shape: [1, 3, 2, dimensions], data: iterates.v },
    'weights.npy': { shape: [1, 3], data: Float32Array.of(1, 1, 1) },
    'labels.npy': { shape: [1, 3], data: labels },
    'metric.npy': { shape: [2, 2], data: Float64Array.of(0, 1, 1, 0) },
    'lambda.npy': { shape: [], data: Float64Array.of(0.1) },
    'embedding.npy': { shape: [dimensions, 2], data: matrix },
  })
  expect(costs[1]).toBe(Infinity)
})
