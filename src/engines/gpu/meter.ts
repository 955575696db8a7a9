import ball from '../../../shaders/ball.wgsl?raw'
import envelopeShrink from '../../../shaders/envelope/shrink.wgsl?raw'
import envelopeVariation from '../../../shaders/envelope/variation.wgsl?raw'
import reduction from '../../../shaders/reduction.wgsl?raw'
import energies from '../../../shaders/steps/energies.wgsl?raw'
import shrink from '../../../shaders/steps/shrink.wgsl?raw'
import variation from '../../../shaders/variation.wgsl?raw'
import type { Energies } from '../../solve/engine.ts'
import { bindOutput } from './binding.ts'
import { Field } from './field.ts'
import { constants, type Kernel, type Part } from './kernel.ts'
import { gradientOf, slopeParts } from './operators.ts'
import type { Owner } from './owner.ts'
import { readMapped } from './readback.ts'
import type { State } from './state.ts'

export const BATCHES_IN_FLIGHT = 2

/** Pixels in one partial sum. */
const RUN = 256
const BYTES_PER_RUN = 32

function addPartialSums(bytes: ArrayBuffer): Energies {
  const sums = new Float32Array(bytes)
  let [primal, dual, magnitude] = [0, 0, 0]
  for (let at = 0; at < sums.length; at += 4) {
    primal += sums[at]
    dual += sums[at + 1]
    magnitude += sums[at + 2]
  }
  return { primal, dual, magnitude }
}

/** Defines the `run` that finds each pixel's shrink factor. */
function shrinkRule({ envelope }: State): Part[] {
  return envelope ? [...envelope.points, envelope.pairLoops('shrink_pair'), envelopeShrink] : [shrink]
}

/** Defines `variation`, which is Ψ(∇u) or an upper bound on it. */
function variationRule({ envelope }: State): Part[] {
  if (!envelope) return [variation]
  const loops = envelope.pairLoops('route_pair', 'price_pair')
  return [...envelope.points, ...envelope.readableFlows, loops, envelopeVariation]
}

/** Measures the energies of u and of v, shrunk to be feasible. Only partial sums come back. */
export class Meter {
  private readonly owner: Owner
  private readonly state: State
  private readonly shrink: Field
  private readonly terms: Field
  private readonly sums: GPUBuffer
  private readonly idleStaging: GPUBuffer[]
  private readonly reduce: Kernel
  private findTerms: readonly Kernel[]

  constructor(owner: Owner, state: State) {
    const runs = Math.ceil(state.pixels / RUN)
    this.owner = owner
    this.state = state
    this.shrink = new Field(owner, 'shrink', state.pixels, { channels: 1 })
    this.terms = new Field(owner, 'terms', state.pixels, { channels: 3 })
    this.sums = owner.storage('partial sums', BYTES_PER_RUN * runs)
    this.idleStaging = Array.from({ length: BATCHES_IN_FLIGHT }, () => this.createStaging())
    this.findTerms = this.termKernels()
    this.reduce = state.kernel('reduction', runs, [
      constants({ RUN }),
      this.terms.readable,
      bindOutput('sums', 'vec4f', this.sums),
      reduction,
    ])
  }

  /** Follows a change of the problem. */
  rebind(): void {
    this.findTerms = this.termKernels()
  }

  async measure(): Promise<Energies> {
    const staging = this.idleStaging.pop() ?? this.createStaging()
    this.state.gpu.submit('energies', (encoder) => {
      const pass = encoder.beginComputePass({ label: 'energies' })
      for (const kernel of this.findTerms) kernel.dispatch(pass)
      this.reduce.dispatch(pass)
      pass.end()
      encoder.copyBufferToBuffer(this.sums, 0, staging, 0, staging.size)
    })
    try {
      return await readMapped(staging, addPartialSums)
    } finally {
      if (this.idleStaging.length < BATCHES_IN_FLIGHT) this.idleStaging.push(staging)
      else this.owner.release(staging)
    }
  }

  private createStaging(): GPUBuffer {
    return this.owner.staging('partial sums, read back', this.sums.size)
  }

  private termKernels(): Kernel[] {
    const { state } = this
    const shrinkParts = [state.v.readable, this.shrink.writable, ...state.radius, ball, ...shrinkRule(state)]
    const termParts = [
      this.shrink.readable,
      state.u.readable,
      this.terms.writable,
      ...slopeParts(state, 'feasible_v'),
      ...state.radius,
      gradientOf('u'),
      ...variationRule(state),
      energies,
    ]
    return [state.pixelKernel('shrink v', shrinkParts), state.pixelKernel('energy terms', termParts)]
  }
}
