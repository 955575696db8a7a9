import paint from '../../../shaders/steps/paint.wgsl?raw'
import { extentOf } from '../../model/grid.ts'
import type { Picture, PictureRequest } from '../../solve/engine.ts'
import { bindInput, bindOutput, bindUniform } from './binding.ts'
import { TEXTURE } from './flags.ts'
import { constants } from './kernel.ts'
import { roundingParts } from './operators.ts'
import { Owner } from './owner.ts'
import { readBuffer } from './readback.ts'
import type { State } from './state.ts'

/** Rows that are copied to a texture must start at multiples of 256 bytes. */
const ROW_ALIGNMENT = 64

/** Where pictures of one size are painted. Those too large for a texture have none. */
interface Surface {
  readonly width: number
  readonly height: number
  readonly pitch: number
  readonly buffer: GPUBuffer
  readonly texture: GPUTexture | null
}

/** Draws pictures from u without a trip to the host. */
export class Painter {
  private readonly owner: Owner
  private readonly state: State
  private readonly frame: GPUBuffer
  private readonly palette: GPUBuffer
  private surface: Surface | null = null

  constructor(state: State) {
    this.owner = new Owner(state.gpu)
    this.state = state
    this.frame = this.owner.uniform('picture frame', 16)
    this.palette = this.owner.storage('palette', 16 * Math.ceil(state.problem.labels / 4))
  }

  async paint({ view, palette, stride }: PictureRequest): Promise<Picture> {
    const { state } = this
    const { device } = state.gpu
    const { width, height, pitch, buffer, texture } = this.surfaceFor(stride)
    device.queue.writeBuffer(this.frame, 0, Uint32Array.of(width, height, stride, pitch))
    device.queue.writeBuffer(this.palette, 0, palette.slice(0, 4 * state.problem.labels))
    const kernel = state.kernel(`paint ${view}`, width * height, [
      constants({ BLEND: view === 'blend' }),
      bindUniform('frame', 'Frame', this.frame),
      bindInput('palette', 'vec4u', this.palette),
      bindOutput('picture', 'u32', buffer),
      ...roundingParts(state),
      paint,
    ])
    kernel.run()

    if (!texture) {
      const rgba = await readBuffer(this.owner, buffer, (bytes) => new Uint8ClampedArray(bytes).slice())
      return { kind: 'pixels', width, height, rgba }
    }
    state.gpu.submit('picture', (encoder) =>
      encoder.copyBufferToTexture({ buffer, bytesPerRow: 4 * pitch }, { texture }, [width, height]),
    )
    return { kind: 'texture', width, height, device, texture }
  }

  dispose(): void {
    this.releaseSurface()
    this.owner.dispose()
  }

  private surfaceFor(stride: number): Surface {
    const extent = extentOf(this.state.problem.shape)
    const [width, height] = [Math.ceil(extent.width / stride), Math.ceil(extent.height / stride)]
    if (this.surface?.width === width && this.surface.height === height) return this.surface
    this.releaseSurface()

    const { device } = this.state.gpu
    const fits = Math.max(width, height) <= device.limits.maxTextureDimension2D
    const pitch = fits ? Math.ceil(width / ROW_ALIGNMENT) * ROW_ALIGNMENT : width
    const buffer = this.owner.storage('picture', 4 * pitch * height)
    const usage = TEXTURE.sampled | TEXTURE.copyFrom | TEXTURE.copyTo
    const texture = fits
      ? device.createTexture({ label: 'picture', size: [width, height], format: 'rgba8unorm', usage })
      : null
    this.surface = { width, height, pitch, buffer, texture }
    return this.surface
  }

  private releaseSurface(): void {
    if (!this.surface) return
    this.owner.release(this.surface.buffer)
    this.surface.texture?.destroy()
    this.surface = null
  }
}
