import butterflies from '../../../shaders/dct/butterflies.wgsl?raw'
import complex from '../../../shaders/dct/complex.wgsl?raw'
import line from '../../../shaders/dct/line.wgsl?raw'
import stage from '../../../shaders/dct/stage.wgsl?raw'
import { bindInput, bindUniform, type Binding } from './binding.ts'
import { READS, scheduleDct, WRITES, type DctSchedule } from './dct-stages.ts'
import { Field } from './field.ts'
import { constants, type Kernel, type Part } from './kernel.ts'
import type { Owner } from './owner.ts'
import type { State } from './state.ts'

const FIELD_NAME = 'dct_lines'

/** The two fields swap roles at each stage. Under the names of their roles, one pipeline serves both ways. */
function inRole(role: string, { variables, accessors }: Binding): Binding {
  return {
    variables: variables.map((variable) => ({ ...variable, name: variable.name.replace(FIELD_NAME, role) })),
    accessors: accessors?.replaceAll(FIELD_NAME, role),
  }
}

/**
 * Solves (I + cₖ ∇ᵀ∇) x = b in place for each of the K embedded channels, by a DCT along every axis.
 * Each stage of an FFT is one dispatch, which reads one field and writes the other.
 */
export class LaplaceSolver {
  private readonly queue: GPUQueue
  private readonly stiffness: GPUBuffer
  private readonly fields: readonly Field[]
  private readonly stages: readonly Kernel[]

  constructor(owner: Owner, state: State, schedule: DctSchedule = scheduleDct(state.problem.shape)) {
    const { dimensions } = state.problem.embedding
    // An odd channel out needs an imaginary part too.
    const layout = { channels: dimensions + (dimensions % 2), axes: schedule.pages }
    this.queue = state.gpu.device.queue
    this.fields = [0, 1].map(() => new Field(owner, FIELD_NAME, state.pixels, layout))
    this.stiffness = owner.uniform('stiffness', 16 * Math.ceil(dimensions / 4))
    const tables = owner.storage('DCT tables', schedule.tables.byteLength)
    this.queue.writeBuffer(tables, 0, schedule.tables)

    this.stages = [...schedule.forward, ...schedule.back].map(({ radix, items, parameters }, at) => {
      const uniform = owner.uniform('DCT stage', parameters.byteLength)
      this.queue.writeBuffer(uniform, 0, parameters)
      return state.kernel(`DCT radix ${radix}`, items, [
        constants({ RADIX: radix, ...READS, ...WRITES }),
        bindUniform('stage', 'Stage', uniform),
        bindUniform('stiffness', 'array<vec4f, EMBEDDED_GROUPS>', this.stiffness),
        bindInput('tables', 'vec2f', tables),
        inRole('source', this.fields[at % 2].readable),
        inRole('sink', this.fields[1 - (at % 2)].writable),
        complex,
        butterflies,
        line,
        stage.replace('butterfly_RADIX', `butterfly_${radix}`),
      ])
    })
  }

  /** Defines `store_right_side`, which takes b. Its padding lanes must be 0. */
  get rightSide(): Part[] {
    return [
      inRole('given', this.fields[0].writable),
      'fn store_right_side(pixel: u32, group: u32, value: vec4f) { store_given(pixel, 0u, group, value); }',
    ]
  }

  /** Defines `load_solution`, which gives x. A padding lane may hold rounding errors. */
  get solution(): Part[] {
    return [
      inRole('found', this.fields[this.stages.length % 2].readable),
      'fn load_solution(pixel: u32, group: u32) -> vec4f { return load_found(pixel, 0u, group); }',
    ]
  }

  /** Sets cₖ, for the solves that are submitted next. */
  setStiffness(values: ArrayLike<number>): void {
    this.queue.writeBuffer(this.stiffness, 0, Float32Array.from(values))
  }

  dispatch(pass: GPUComputePassEncoder): void {
    for (const kernel of this.stages) kernel.dispatch(pass)
  }
}
