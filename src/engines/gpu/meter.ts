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
import { constants, type Kernel, type Part, type Sequence } from './kernel.ts'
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
  /** For each band. */
  private readonly sums: readonly GPUBuffer[]
  private readonly idleStaging: GPUBuffer[]
  private readonly reductions: readonly Kernel[]
  private findTerms: readonly Sequence[]

  constructor(owner: Owner, state: State) {
    const runs = state.bands.map(({ first, end }) => Math.ceil((end - first) / RUN))
    this.owner = owner
    this.state = state
    this.shrink = new Field(owner, 'shrink', state.bands, { channels: 1 })
    this.terms = new Field(owner, 'terms', state.bands, { channels: 3, pointwise: true })
    this.sums = runs.map((count) => owner.storage('partial sums', BYTES_PER_RUN * count))
    this.idleStaging = Array.from({ length: BATCHES_IN_FLIGHT }, () => this.createStaging())
    this.findTerms = this.termKernels()
    this.reductions = state.bands.map((band) =>
      state.kernel('reduction', band, runs[band.index], [
        constants({ RUN }),
        this.terms.readable,
        bindOutput('sums', 'vec4f', this.sums[band.index]),
        reduction,
      ]),
    )
  }

  /** Follows a change of the problem. */
  rebind(): void {
    this.findTerms = this.termKernels()
  }

  async measure(): Promise<Energies> {
    const staging = this.idleStaging.pop() ?? this.createStaging()
    this.state.gpu.submit('energies', (encoder) => {
      const pass = encoder.beginComputePass({ label: 'energies' })
      for (const kernel of [...this.findTerms, ...this.reductions]) kernel.dispatch(pass)
      pass.end()
      let offset = 0
      for (const sums of this.sums) {
        encoder.copyBufferToBuffer(sums, 0, staging, offset, sums.size)
        offset += sums.size
      }
    })
    try {
      return await readMapped(staging, addPartialSums)
    } finally {
      if (this.idleStaging.length < BATCHES_IN_FLIGHT) this.idleStaging.push(staging)
      else this.owner.release(staging)
    }
  }

  private createStaging(): GPUBuffer {
    const bytes = this.sums.reduce((total, { size }) => total + size, 0)
    return this.owner.staging('partial sums, read back', bytes)
  }

  private termKernels(): Sequence[] {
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
