/** Each pixel holds `channels` values, or that many for each of `axes`. */
export interface FieldLayout {
  readonly channels: number
  readonly axes?: number
  /** No kernel reads it at another pixel than its own, so its halos need not be kept up to date. */
  readonly pointwise?: boolean
}

const LANES = [0, 1, 2, 3]

/**
 * The WGSL functions `load_<name>(pixel, [axis,] group)` and `store_<name>(pixel, [axis,] group, value)`, which
 * move four channels between a vector and the planes in `<name>_planes`. Padding loads as 0 and is not stored.
 * The pixel must lie in the band, or the halo, that the uniform `band` describes.
 */
export function fieldAccessors(
  name: string,
  band: string,
  { channels, axes }: FieldLayout,
  writable: boolean,
): string {
  const place = `pixel: u32, ${axes ? 'axis: u32, ' : ''}group: u32`
  const start = `let at = (${axes ? `axis * ${channels}u + ` : ''}4u * group) * ${band}.span + (pixel - ${band}.origin);`
  const cell = (lane: number): string => `${name}_planes[at + ${lane}u * ${band}.span]`

  const forGroup = (statement: (lanes: number) => string): string => {
    const [whole, rest] = [Math.floor(channels / 4), channels % 4]
    if (rest === 0 || whole === 0) return statement(rest || 4)
    return `if (group < ${whole}u) { ${statement(4)} } else { ${statement(rest)} }`
  }
  const load = forGroup(
    (lanes) => `return vec4f(${LANES.map((lane) => (lane < lanes ? cell(lane) : '0.0')).join(', ')});`,
  )
  const store = forGroup((lanes) =>
    LANES.slice(0, lanes)
      .map((lane) => `${cell(lane)} = value[${lane}];`)
      .join(' '),
  )

  const loader = `fn load_${name}(${place}) -> vec4f { ${start} ${load} }`
  return writable ? `${loader}\nfn store_${name}(${place}, value: vec4f) { ${start} ${store} }` : loader
}
