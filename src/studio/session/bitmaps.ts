import { EngineError } from '../../model/errors.ts'
import type { Picture } from '../../solve/engine.ts'

type TexturePicture = Extract<Picture, { kind: 'texture' }>

const contexts = new WeakMap<GPUDevice, { canvas: OffscreenCanvas; context: GPUCanvasContext }>()

function surfaceOf(device: GPUDevice): { canvas: OffscreenCanvas; context: GPUCanvasContext } {
  const known = contexts.get(device)
  if (known) return known
  const canvas = new OffscreenCanvas(1, 1)
  const context = canvas.getContext('webgpu')
  if (!context) throw new EngineError('This browser cannot draw with WebGPU in a worker. Try ?backend=cpu.')
  const usage = GPUTextureUsage.COPY_DST | GPUTextureUsage.RENDER_ATTACHMENT
  context.configure({ device, format: 'rgba8unorm', usage, alphaMode: 'premultiplied' })
  contexts.set(device, { canvas, context })
  return { canvas, context }
}

/** The pixels stay on the GPU. */
function textureBitmap({ device, texture, width, height }: TexturePicture): ImageBitmap {
  const { canvas, context } = surfaceOf(device)
  if (canvas.width !== width) canvas.width = width
  if (canvas.height !== height) canvas.height = height
  const encoder = device.createCommandEncoder({ label: 'present picture' })
  encoder.copyTextureToTexture({ texture }, { texture: context.getCurrentTexture() }, [width, height])
  device.queue.submit([encoder.finish()])
  return canvas.transferToImageBitmap()
}

/** Pixels are read as not premultiplied, which is the same thing while the palette is opaque. */
export async function bitmapOf(picture: Picture): Promise<ImageBitmap> {
  if (picture.kind === 'texture') return textureBitmap(picture)
  return createImageBitmap(new ImageData(picture.rgba, picture.width, picture.height))
}
