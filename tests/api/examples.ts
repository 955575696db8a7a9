export const [HEIGHT, WIDTH] = [6, 8]
const PIXELS = Array.from({ length: HEIGHT * WIDTH }, (_, pixel) => pixel)

/** Label 0 on the left, label 1 on the right. */
export const HALVES = PIXELS.map((pixel) => (pixel % WIDTH < WIDTH / 2 ? 0 : 1))

/** The halves with one stray pixel, which costs 1 to correct and (2 + √2) λ to keep. */
export const SPECKLED = HALVES.with(2 * WIDTH + 1, 1)

/** At λ = 0.5 the best labelling is HALVES, with the energy 1 + 0.5 × HEIGHT = 4. */
export const COSTS = Float32Array.from(SPECKLED.flatMap((label) => [label, 1 - label]))

export function picture(labels, colors, Data = Uint8Array) {
  return { data: Data.from(labels.flatMap((label) => colors[label])), width: WIDTH, height: HEIGHT }
}

export const [RED, BLUE] = [
  [255, 0, 0],
  [0, 0, 255],
]

/** Costs without structure, which take many iterations. */
export function roughCosts(length) {
  return Float32Array.from({ length }, (_, at) => Math.abs((Math.sin(at + 1) * 10_000) % 1))
}

/** A hole across the boundary, and the halves with a third label in it. */
export const HOLE = PIXELS.map((pixel) =>
  Number([2, 3].includes(Math.floor(pixel / WIDTH)) && pixel % WIDTH > 0 && pixel % WIDTH < 7),
)
export const TORN = HALVES.map((label, pixel) => (HOLE[pixel] ? 2 : label))
