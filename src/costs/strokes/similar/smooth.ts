import type { Size } from '../../../document/size.ts'

/** Runs an exponential filter there and back along one axis, all lines at once so that memory is read in order. */
function sweep(values: Float32Array, start: number, end: number, stride: number, keep: number): void {
  for (let at = start + stride; at < end; at++) values[at] += keep * (values[at - stride] - values[at])
  for (let at = end - stride - 1; at >= start; at--) values[at] += keep * (values[at + stride] - values[at])
}

/** A copy of interleaved channels, smoothed with the standard deviation `sigma` in a time that does not depend on it. */
export function smoothed(source: Float32Array, { width, height }: Size, sigma: number): Float32Array {
  const channels = source.length / (width * height)
  const variance = sigma * sigma
  const keep = (variance + 1 - Math.sqrt(2 * variance + 1)) / variance
  // A mirrored margin stops the first and last values from standing in for all that lies beyond them.
  const margin = Math.ceil(2 * sigma)
  const values = source.slice()
  const smoothLines = (start: number, length: number, stride: number, line: Float32Array): void => {
    const reach = Math.min(margin, length - 1)
    const [head, body] = [reach * stride, length * stride]
    line.set(values.subarray(start, start + body), head)
    for (let step = 1; step <= reach; step++) {
      line.copyWithin(head - step * stride, head + step * stride, head + (step + 1) * stride)
      const last = head + body - stride
      line.copyWithin(last + step * stride, last - step * stride, last - (step - 1) * stride)
    }
    sweep(line, 0, body + 2 * head, stride, keep)
    values.set(line.subarray(head, head + body), start)
  }
  const row = new Float32Array((width + 2 * margin) * channels)
  for (let y = 0; y < height; y++) smoothLines(y * width * channels, width, channels, row)
  smoothLines(0, height, width * channels, new Float32Array((height + 2 * margin) * width * channels))
  return values
}
