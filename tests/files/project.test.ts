import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate'
import { describe, expect, it } from 'vitest'
import { fromStored } from '../../src/files/project/from-stored.ts'
import { decodeProject, encodeProject } from '../../src/files/project/project.ts'
import { InputError } from '../../src/model/errors.ts'
import { VERSION_1 } from '../fixtures/projects/version-1.ts'

const fixture = (name) => readFileSync(new URL(`../fixtures/projects/${name}`, import.meta.url))
const FILE = Uint8Array.from(fixture('version-1.partita'))
const open = (bytes) => decodeProject(bytes, 'x.partita')
const words = (...values) => new Uint8Array(Uint32Array.from(values).buffer)

function withFiles(files) {
  return zipSync(
    Object.fromEntries(Object.entries({ ...unzipSync(FILE), ...files }).filter(([, bytes]) => bytes)),
  )
}

function withManifest(change) {
  const manifest = JSON.parse(strFromU8(unzipSync(FILE)['project.json']))
  change(manifest)
  return withFiles({ 'project.json': strToU8(JSON.stringify(manifest)) })
}

function withStatedSize(zip, name, size) {
  const bytes = Buffer.from(zip)
  bytes.writeUInt32LE(size, bytes.lastIndexOf(name) - 46 + 24)
  return bytes
}

function pathsIn(value, path = []) {
  if (typeof value !== 'object' || value === null) return [path]
  return [path, ...Object.keys(value).flatMap((key) => pathsIn(value[key], [...path, key]))]
}

describe('version 1', () => {
  it('opens whole from a project file', () => {
    expect(open(FILE)).toEqual(VERSION_1)
  })

  it('opens whole from an autosave', () => {
    const { record, parts } = JSON.parse(fixture('version-1.autosave.json').toString())
    const part = (name) => Uint8Array.from(Buffer.from(parts[name], 'base64'))
    expect(fromStored({ manifest: record.manifest, part }, 'x')).toEqual(VERSION_1)
  })
})

describe('a project', () => {
  it.each([{ kind: 'potts' }, { kind: 'linear' }, { kind: 'color' }, { kind: 'truncated', limit: 2.5 }])(
    'keeps float samples exactly, with the potential $kind',
    (potential) => {
      const samples = Float32Array.from({ length: 100 }, (_, at) => 1 / (at + 1)).subarray(4)
      const image = { width: 12, height: 8, channels: 1, samples, alpha: null, storedRange: [-3, 4095] }
      const document = { ...VERSION_1, image, potential, probabilities: null }
      expect(open(encodeProject(document))).toEqual(document)
    },
  )

  it('opens after another tool has packed it again', () => {
    expect(open(zipSync({ 'notes.txt': strToU8('hello'), ...unzipSync(FILE) }, { level: 0 }))).toEqual(
      VERSION_1,
    )
  })

  it('refuses a wrong type in every field', () => {
    const paths = pathsIn(JSON.parse(strFromU8(unzipSync(FILE)['project.json']))).slice(1)
    expect(paths.length).toBeGreaterThan(60)
    for (const path of paths) {
      const bytes = withManifest((manifest) => {
        path.slice(0, -1).reduce((value, key) => value[key], manifest)[path.at(-1)] = [[]]
      })
      expect(() => open(bytes)).toThrow(new RegExp(`damaged: ${path[0]}`))
    }
  })

  it.each([
    ['newer version', withManifest((m) => Object.assign(m, { version: 2, image: 'other' }))],
    ['not a Partita project', withFiles({ 'project.json': null })],
    ['is not JSON', withFiles({ 'project.json': strToU8('{') })],
    ['cut short', FILE.subarray(0, 300)],
    ['mask.bin is missing', withFiles({ 'mask.bin': null })],
    ['5 bytes instead of 288', withFiles({ 'image.bin': new Uint8Array(5) })],
    ['same ID', withManifest((m) => (m.labels[1].id = 1))],
    ['from 0 to 1', withManifest((m) => (m.labels[1].color[0] = 255))],
    ['ID 300, which is no label', withManifest((m) => (m.labels[2].id = 3))],
    ['must be 3×3', withManifest((m) => m.potential.rows[1].pop())],
    ['megapixels', withManifest((m) => (m.image.height = 1e9))],
    ['impossible run in row 0', withFiles({ 'mask.bin': words(1, 0, 13, 1, 0, 0, 0, 0, 0, 0, 0) })],
    ['ends before row 2', withFiles({ 'mask.bin': words(0, 0) })],
    ['holds the value NaN', withFiles({ 'probabilities.bin': new Uint8Array(768).fill(255) })],
    ['limit of 2 GB', withStatedSize(FILE, 'image.bin', 3e9)],
    ['above its 288', withFiles({ 'image.bin': new Uint8Array(1e6) })],
    [
      'larger than the zip says',
      withStatedSize(withFiles({ 'image.bin': new Uint8Array(1e6) }), 'image.bin', 288),
    ],
  ])('is refused with "%s"', (message, bytes) => {
    expect(() => open(bytes)).toThrow(InputError)
    expect(() => open(bytes)).toThrow(new RegExp(`x\\.partita.*${message}`))
  })

  it('opens unchanged or is refused, whichever byte is damaged', () => {
    fc.assert(
      fc.property(fc.nat(FILE.length - 1), fc.integer({ min: 1, max: 255 }), (at, bits) => {
        let outcome
        try {
          outcome = open(FILE.with(at, FILE[at] ^ bits))
        } catch (error) {
          outcome = error instanceof InputError ? VERSION_1 : error
        }
        expect(outcome).toEqual(VERSION_1)
      }),
      { seed: 5, numRuns: 400 },
    )
  })
})
