import { extentOf } from '../../src/model/grid.ts'
import type { Problem } from '../../src/model/problem.ts'
import type { Picture, PictureRequest } from '../../src/solve/engine.ts'
import { oneHot } from '../oracle/energies.ts'
import { rounded } from '../oracle/rounding.ts'
import { chunks, dot } from '../oracle/vectors.ts'

// Node has no GPUBufferUsage or GPUShaderStage unless Dawn's globals are installed.
const [MAP_READ, COPY_SOURCE, COPY_TARGET, STORAGE] = [0x1, 0x4, 0x8, 0x80]

const UNPACK_TEXTURE = `
  @group(0) @binding(0) var picture: texture_2d<f32>;
  @group(0) @binding(1) var<storage, read_write> pixels: array<u32>;
  @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) at: vec3u) {
    pixels[at.y * textureDimensions(picture).x + at.x] = pack4x8unorm(textureLoad(picture, at.xy, 0));
  }`

/** A texture is read through a shader, as whatever draws it would. */
export async function bytesOf(picture: Picture): Promise<ArrayLike<number>> {
  if (picture.kind === 'pixels') return picture.rgba
  const { device, texture, width, height } = picture
  const size = 4 * width * height
  const pixels = device.createBuffer({ size, usage: STORAGE | COPY_SOURCE })
  const readable = device.createBuffer({ size, usage: MAP_READ | COPY_TARGET })
  const module = device.createShaderModule({ code: UNPACK_TEXTURE })
  const pipeline = device.createComputePipeline({ layout: 'auto', compute: { module } })
  const entries = [texture.createView(), { buffer: pixels }].map((resource, binding) => ({
    binding,
    resource,
  }))
  const encoder = device.createCommandEncoder()
  const pass = encoder.beginComputePass()
  pass.setPipeline(pipeline)
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }))
  pass.dispatchWorkgroups(width, height)
  pass.end()
  encoder.copyBufferToBuffer(pixels, 0, readable, 0, size)
  device.queue.submit([encoder.finish()])
  await readable.mapAsync(MAP_READ)
  const bytes = new Uint8Array(readable.getMappedRange()).slice()
  pixels.destroy()
  readable.destroy()
  return bytes
}

/** Rows of RGBA pixels, not yet rounded to bytes. */
export function expectedPicture(
  problem: Problem,
  u: Float32Array,
  { view, palette, stride }: PictureRequest,
): number[][][] {
  const { width, height } = extentOf(problem.shape)
  const shares = chunks(
    view === 'blend' ? u : oneHot(problem, rounded(problem, u, 'nearest')),
    problem.labels,
  )
  const channels = [0, 1, 2, 3].map((channel) => palette.filter((_, at) => at % 4 === channel))
  return Array.from({ length: Math.ceil(height / stride) }, (_row, y) =>
    Array.from({ length: Math.ceil(width / stride) }, (_column, x) =>
      channels.map((channel) => dot(shares[(y * width + x) * stride], channel)),
    ),
  )
}
