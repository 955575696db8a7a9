import { fieldAccessors, type FieldLayout } from './accessors.ts'
import { bindInput, bindOutput, type Binding } from './binding.ts'
import type { Owner } from './owner.ts'
import { readBuffer, readOnce } from './readback.ts'

/** How many values are transposed at a time on their way to the device. */
const UPLOAD_VALUES = 2 ** 20

/**
 * Float32 values over the grid. The device holds one plane for each channel, so that neighbouring invocations
 * touch neighbouring words and no label count needs padding. The host has the channel as its last axis.
 * Only this class and its accessors know where a value is.
 */
export class Field {
  private readonly owner: Owner
  private readonly name: string
  private readonly pixels: number
  private readonly layout: FieldLayout
  private readonly planes: number
  private readonly buffer: GPUBuffer

  constructor(owner: Owner, name: string, pixels: number, layout: FieldLayout) {
    this.owner = owner
    this.name = name
    this.pixels = pixels
    this.layout = layout
    this.planes = layout.channels * (layout.axes ?? 1)
    this.buffer = owner.storage(name, 4 * this.planes * pixels)
  }

  get readable(): Binding {
    const accessors = fieldAccessors(this.name, this.layout, false)
    return { ...bindInput(`${this.name}_planes`, 'f32', this.buffer), accessors }
  }

  get writable(): Binding {
    const accessors = fieldAccessors(this.name, this.layout, true)
    return { ...bindOutput(`${this.name}_planes`, 'f32', this.buffer), accessors }
  }

  write(values: Float32Array, ceiling = Infinity): void {
    const { pixels, planes, buffer } = this
    const { queue } = this.owner.gpu.device
    const span = Math.min(pixels, Math.ceil(UPLOAD_VALUES / planes))
    const part = new Float32Array(span)
    for (let first = 0; first < pixels; first += span) {
      const count = Math.min(span, pixels - first)
      for (let plane = 0; plane < planes; plane++) {
        for (let i = 0; i < count; i++) part[i] = Math.min(values[(first + i) * planes + plane], ceiling)
        queue.writeBuffer(buffer, 4 * (plane * pixels + first), part, 0, count)
      }
    }
  }

  clear(): void {
    this.owner.gpu.submit(`clear ${this.name}`, (encoder) => encoder.clearBuffer(this.buffer))
  }

  read(): Promise<Float32Array> {
    const { pixels, planes } = this
    return readBuffer(this.owner, this.buffer, (bytes) => {
      const planar = new Float32Array(bytes)
      const values = new Float32Array(planar.length)
      for (let pixel = 0, at = 0; pixel < pixels; pixel++) {
        for (let plane = 0; plane < planes; plane++) values[at++] = planar[plane * pixels + pixel]
      }
      return values
    })
  }

  readPixel(pixel: number): Promise<Float32Array> {
    return readOnce(
      this.owner,
      { label: `${this.name} at one pixel`, size: 4 * this.planes },
      (encoder, staging) => {
        for (let plane = 0; plane < this.planes; plane++) {
          encoder.copyBufferToBuffer(this.buffer, 4 * (plane * this.pixels + pixel), staging, 4 * plane, 4)
        }
      },
      (bytes) => new Float32Array(bytes).slice(),
    )
  }

  release(): void {
    this.owner.release(this.buffer)
  }
}
