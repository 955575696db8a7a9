// Users hold files of this form, so it names its own values and shares no type or constant with the document.
import {
  fields,
  finite,
  flag,
  fraction,
  list,
  notNegative,
  oneOf,
  orNull,
  positive,
  text,
  whole,
  type Check,
} from './checks.ts'

type PotentialV1 =
  | { readonly kind: 'potts' | 'linear' | 'color' }
  | { readonly kind: 'truncated'; readonly limit: number }
  | { readonly kind: 'matrix'; readonly rows: readonly (readonly number[])[] }

const potential: Check<PotentialV1> = (value, path) => {
  const { kind } = fields({ kind: oneOf('potts', 'linear', 'color', 'truncated', 'matrix') })(value, path)
  if (kind === 'truncated') return { kind, ...fields({ limit: positive })(value, path) }
  if (kind === 'matrix') return { kind, ...fields({ rows: list(list(finite, 2, 256), 2, 256) })(value, path) }
  return { kind }
}

const rgb = list(fraction, 3) as Check<readonly [number, number, number]>
const side = whole(1, 2 ** 31 - 1)

export const manifestV1 = fields({
  format: oneOf('partita-project'),
  version: oneOf(1),
  name: text,
  image: fields({
    width: side,
    height: side,
    channels: oneOf(1, 3),
    sampleType: oneOf('uint8', 'float32'),
    storedRange: orNull(list(finite, 2) as Check<readonly [number, number]>),
    hasAlpha: flag,
  }),
  source: oneOf('colors', 'levels', 'opposite-colors', 'strokes', 'probabilities'),
  labels: list(fields({ id: whole(1, 65_535), name: text, color: rgb, match: rgb }), 2, 256),
  reach: oneOf('object', 'similar'),
  probabilities: orNull(fields({ classes: whole(1, 256) })),
  potential,
  lambda: notNegative,
  relaxation: oneOf('euclidean', 'envelope'),
  settings: fields({
    solver: oneOf('auto', 'dr', 'fpd', 'nesterov'),
    textbook: flag,
    rounding: oneOf('first-max', 'nearest', 'best'),
    gap: notNegative,
    maxIterations: whole(0, Number.MAX_SAFE_INTEGER),
  }),
})

export type ManifestV1 = ReturnType<typeof manifestV1>
