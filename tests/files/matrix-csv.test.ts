import fc from 'fast-check'
import { expect, test } from 'vitest'
import { encodeMatrixCsv, parseMatrix } from '../../src/files/matrix-csv.ts'
import { expectSurvivesDamage, SEEDED } from './damage.ts'

const rows = [
  [0, 1, 1.5],
  [1, 0, 2],
  [1.5, 2, 0],
]
const CLEAN = '0,1,1.5\n1,0,2\n1.5,2,0\n'
const NAMED = ',sky,sea,sand\nsky,0,1,1.5\nsea,1,0,2\nsand,1.5,2,0\n'
const NAMES = ['sky', 'sea', 'sand']
const parse = (content) => parseMatrix(Buffer.from(content), 'm.csv')

test.each([
  ['commas', CLEAN],
  ['a byte order mark and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
  ['CR alone', CLEAN.replaceAll('\n', '\r')],
  ['UTF-16', Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le').swap16()],
  ['decimal commas', 'sep=;\n0;1;1,5\n1;0;2\n1,5;2;0'],
  ['quoted decimal commas', '0,1,"1,5"\n1,0,2\n"1,5",2,0'],
  ['decimal commas between spaces', '0,0 1,0 1,5\n1,0 0,0 2,0\n1,5 2,0 0,0'],
  ['aligned exponents', '# run 3 of 4\n 0.0e+00  1e0 1.5E+00\n 1 0   2\n15e-1 2 0'],
  ['a title, margins and a note', 'Costs 2024,,,,\n,,,,\n,0,1,1.5,\n\n,1,0,2,\n,1.5,2,0,\nChecked,,,,'],
  ["numpy's print", '[[0.  1.  1.5]\n [1.  0.  2. ]\n [1.5 2.  0. ]]'],
  ['JSON', JSON.stringify(rows, null, 2)],
])('reads %s', (_, content) => {
  expect(parse(content)).toEqual({ rows, names: null })
})

test.each([
  ['on both sides', NAMED, NAMES],
  ['below a title, with a corner', `Costs\nfrom/to${NAMED}`, NAMES],
  ['above', `sky,sea,sand\n${CLEAN}`, NAMES],
  ['in a comment', `# sky,sea,sand\n${CLEAN}`, NAMES],
  ['beside', 'class 1\t0\t1\t1.5\nclass 2\t1\t0\t2\nclass 3\t1.5\t2\t0', ['class 1', 'class 2', 'class 3']],
  ['in another order', ',sand,sky,sea\nsky,1.5,0,1\nsea,2,1,0\nsand,0,1.5,2', NAMES],
  ['in quotes', NAMED.replaceAll('sea', '"sea, ""deep"""'), ['sky', 'sea, "deep"', 'sand']],
  ['in Windows-1252', Buffer.from(NAMED.replaceAll('sea', 'marée'), 'latin1'), ['sky', 'marée', 'sand']],
  ["that are pandas' numbers", ',0,1,2\n0,0,1,1.5\n1,1,0,2\n2,1.5,2,0', ['0', '1', '2']],
  ['that are numbers above', `0,1,2\n${CLEAN}`, ['0', '1', '2']],
])('reads names %s', (_, content, names) => {
  expect(parse(content)).toEqual({ rows, names })
})

test('a first row that counts from 0 is still a row', () => {
  expect(parse('0,1,2\n1,0,1\n2,1,0').rows).toEqual([
    [0, 1, 2],
    [1, 0, 1],
    [2, 1, 0],
  ])
})

test.each([
  ['', /"m.csv".*empty/],
  ['hello', /no matrix/],
  ['0,1,2\n1,0\n2,1,0', /square.*line 2 has 2 numbers/],
  ['0,1,2\n1,0,x\n2,1,0', /line 2 has "x" where number 3/],
  ['0,1,2\n1,,1\n2,1,0', /line 2 has an empty cell/],
  ['PK\x03\x04', /Save the sheet as CSV/],
])('refuses %j', (content, message) => {
  expect(() => parse(content)).toThrow(message)
})

test('a damaged file gives a result or a clear error', async () => {
  await expectSurvivesDamage(Buffer.from(NAMED), parseMatrix)
})

test.each(['', 'n/a', '#DIV/0!', 'about 0'])(
  '%j in the first cell does not turn numbers into names',
  (cell) => {
    expect(() => parse(cell + CLEAN.slice(1))).toThrow(/line 1 has .* where number 1 of its row should be/)
  },
)

test('a lost column does not turn the first row into names', () => {
  expect(() => parse('0,1\n1,0\n1.5,2\n')).toThrow('must be square')
})

test.each([
  ['full-width digits', NAMED.replaceAll('0', '０')],
  ['names on the right', 'sky,sea,sand,\n0,1,1.5,sky\n1,0,2,sea\n1.5,2,0,sand\n'],
  ['a column of notes', ',sky,sea,sand,note\nsky,0,1,1.5,checked\nsea,1,0,2,\nsand,1.5,2,0,new\n'],
])('reads a matrix with %s', (_, text) => {
  expect(parse(text)).toEqual({ rows, names: NAMES })
})

test('Western names are read without Unicode, and others are refused rather than garbled', () => {
  const withName = (name) => Buffer.from(NAMED.replaceAll('sky', name), 'latin1')
  expect(parse(withName('Größe')).names[0]).toBe('Größe')
  expect(() => parse(withName('\xcd\xe5\xe1\xee'))).toThrow('Save it as CSV UTF-8')
})

test('what we write round-trips', () => {
  const name = fc.oneof(
    fc.string({ unit: 'grapheme-ascii', minLength: 1 }).filter((text) => text === text.trim()),
    fc.constantFrom('1', '2', '0.5', 'Größe', '写真', '=A1', '#ff8800'),
  )
  const number = fc.double({ min: 0, max: 1e15, noNaN: true })
  const property = fc.property(
    fc.uniqueArray(name, { minLength: 2, maxLength: 5 }),
    fc.array(number, { minLength: 25, maxLength: 25 }),
    (names, numbers) => {
      const matrix = names.map((_, row) => numbers.slice(5 * row, 5 * row + names.length))
      expect(parse(encodeMatrixCsv(matrix, names))).toEqual({ rows: matrix, names })
    },
  )
  fc.assert(property, SEEDED)
})
