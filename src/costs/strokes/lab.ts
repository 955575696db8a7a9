const STEPS = 4096

function table(of: (value: number) => number): Float32Array {
  return Float32Array.from({ length: STEPS + 2 }, (_, step) => of(step / STEPS))
}

const LINEAR = table((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4))
const CUBE_ROOT = table((value) => (value > 0.008856 ? Math.cbrt(value) : 7.787 * value + 16 / 116))

function lookUp(values: Float32Array, value: number): number {
  const position = Math.min(Math.max(value, 0), 1) * STEPS
  const below = position | 0
  return values[below] + (position - below) * (values[below + 1] - values[below])
}

/** Turns planes of sRGB on [0, 1] into planes of CIE L*, a* and b*, in place. */
export function convertToLab([first, second, third]: readonly Float32Array[]): void {
  for (let pixel = 0; pixel < first.length; pixel++) {
    const red = lookUp(LINEAR, first[pixel])
    const green = lookUp(LINEAR, second[pixel])
    const blue = lookUp(LINEAR, third[pixel])
    const x = lookUp(CUBE_ROOT, 0.4339 * red + 0.3762 * green + 0.1899 * blue)
    const y = lookUp(CUBE_ROOT, 0.2126 * red + 0.7152 * green + 0.0722 * blue)
    const z = lookUp(CUBE_ROOT, 0.0178 * red + 0.1094 * green + 0.8728 * blue)
    first[pixel] = 116 * y - 16
    second[pixel] = 500 * (x - y)
    third[pixel] = 200 * (y - z)
  }
}
