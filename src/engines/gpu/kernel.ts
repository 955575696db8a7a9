import entry from '../../../shaders/entry.wgsl?raw'
import type { Band } from './bands.ts'
import type { Binding } from './binding.ts'
import type { Gpu } from './gpu.ts'

const WORKGROUP_SIZE = 64

const ADDRESS_SPACES: Record<GPUBufferBindingType, string> = {
  uniform: 'uniform',
  'read-only-storage': 'storage, read',
  storage: 'storage, read_write',
}

/** A binding with buffers of its own for each band. */
export interface BandedBinding {
  inBand(band: Band): Binding
  /** What brings the halos up to date, once a kernel has run in every band. */
  readonly exchanges: readonly Kernel[]
}

/** WGSL source, or buffers for it to use. A kernel's parts together define `item_range()` and `run(item)`. */
export type Part = string | Binding | BandedBinding

function isBanded(part: Part): part is BandedBinding {
  return typeof part !== 'string' && 'inBand' in part
}

export function inBand(parts: readonly Part[], band: Band): (string | Binding)[] {
  return parts.map((part) => (isBanded(part) ? part.inBand(band) : part))
}

export function exchangesAfter(parts: readonly Part[]): Kernel[] {
  return parts.filter(isBanded).flatMap(({ exchanges }) => exchanges)
}

/** Declares WGSL constants. Numbers become u32. */
export function constants(values: Record<string, number | boolean>): string {
  return Object.entries(values)
    .map(([name, value]) => `const ${name} = ${value}${typeof value === 'number' ? 'u' : ''};`)
    .join('\n')
}

/** A pipeline with its buffers bound. Making one is cheap once its source is in the cache. */
export class Kernel {
  private readonly pipeline: GPUComputePipeline
  private readonly bindGroup: GPUBindGroup
  private readonly columns: number
  private readonly rows: number

  constructor(gpu: Gpu, label: string, items: number, parts: readonly (string | Binding)[]) {
    const variables = parts.flatMap((part) => (typeof part === 'string' ? [] : part.variables))
    const code = [
      constants({ WORKGROUP_SIZE }),
      ...variables.map(
        ({ name, type, kind }, at) =>
          `@group(0) @binding(${at}) var<${ADDRESS_SPACES[kind]}> ${name}: ${type};`,
      ),
      ...parts.map((part) => (typeof part === 'string' ? part : (part.accessors ?? ''))),
      entry,
    ].join('\n')
    const kinds = variables.map(({ kind }) => kind)
    const { pipeline, layout } = gpu.pipeline(label, code, kinds)
    const entries = variables.map(({ buffer }, binding) => ({ binding, resource: { buffer } }))
    const workgroups = Math.ceil(items / WORKGROUP_SIZE)

    this.pipeline = pipeline
    this.bindGroup = gpu.device.createBindGroup({ label, layout, entries })
    this.rows = Math.ceil(workgroups / gpu.device.limits.maxComputeWorkgroupsPerDimension)
    this.columns = Math.ceil(workgroups / this.rows)
  }

  dispatch(pass: GPUComputePassEncoder): void {
    pass.setPipeline(this.pipeline)
    pass.setBindGroup(0, this.bindGroup)
    pass.dispatchWorkgroups(this.columns, this.rows)
  }
}

/** Kernels that run one after another. */
export class Sequence {
  private readonly gpu: Gpu
  private readonly label: string
  private readonly kernels: readonly Kernel[]

  constructor(gpu: Gpu, label: string, kernels: readonly Kernel[]) {
    this.gpu = gpu
    this.label = label
    this.kernels = kernels
  }

  dispatch(pass: GPUComputePassEncoder): void {
    for (const kernel of this.kernels) kernel.dispatch(pass)
  }

  /** Submits them by themselves. */
  run(): void {
    this.gpu.compute(this.label, (pass) => this.dispatch(pass))
  }
}
