import eachPixel from '../../../shaders/each-pixel.wgsl?raw'
import matrixEmbedding from '../../../shaders/embedding-matrix.wgsl?raw'
import scalarEmbedding from '../../../shaders/embedding-scalar.wgsl?raw'
import grid from '../../../shaders/grid.wgsl?raw'
import { EngineError } from '../../model/errors.ts'
import { pixelCount } from '../../model/grid.ts'
import { FORBIDDEN_COST, type Problem } from '../../model/problem.ts'
import { bindInput, bindUniform } from './binding.ts'
import { Envelope } from './envelope.ts'
import { Field } from './field.ts'
import type { Gpu } from './gpu.ts'
import { constants, Kernel, type Part } from './kernel.ts'
import type { Owner } from './owner.ts'

/** Kernels hold a pixel's values in registers up to here: see FEW_LABELS in grid.wgsl. */
export const MOST_HELD_LABELS = 16

const PROBLEM_BYTES = 48
const BLOCK_BYTES = 64
/** The most that every adapter takes in one uniform binding. */
const UNIFORM_BYTES = 16_384

/** The struct `Problem` of grid.wgsl. */
function packProblem({ shape, lambda, embedding }: Problem): ArrayBuffer {
  const bytes = new ArrayBuffer(PROBLEM_BYTES)
  const words = new Uint32Array(bytes)
  words.set(shape)
  words.set([pixelCount(shape), ...shape.map((_, axis) => pixelCount(shape.slice(axis + 1)))], 3)
  new Float32Array(bytes).set([lambda, embedding.scalar ?? 0], 7)
  return bytes
}

function blockCount({ labels, embedding }: Problem): number {
  return Math.ceil(labels / 4) * Math.ceil(embedding.dimensions / 4)
}

/** A in 4 × 4 blocks, each of them column by column. */
function packBlocks(problem: Problem): Float32Array<ArrayBuffer> {
  const { labels, embedding } = problem
  const blocks = new Float32Array(16 * blockCount(problem))
  for (let row = 0; row < embedding.dimensions; row++) {
    const start = 16 * Math.floor(row / 4) * Math.ceil(labels / 4) + (row % 4)
    for (let label = 0; label < labels; label++)
      blocks[start + 4 * label] = embedding.matrix[row * labels + label]
  }
  return blocks
}

/** Every pixel reads the same blocks, which a uniform buffer serves best when they fit in one. */
function fitsUniform(problem: Problem): boolean {
  return BLOCK_BYTES * blockCount(problem) <= UNIFORM_BYTES
}

/** Equal for problems that fit the same buffers. */
function formOf({ shape, labels, relaxation, embedding }: Problem): string {
  return [shape.join('×'), labels, relaxation, embedding.dimensions, embedding.scalar === null].join()
}

/** What all methods share on the device: the problem, u and v. It specialises kernels for them. */
export class State {
  readonly gpu: Gpu
  readonly pixels: number
  readonly u: Field
  readonly v: Field
  readonly costs: Field
  readonly envelope: Envelope | null
  problem: Problem
  private readonly owner: Owner
  private readonly uniform: GPUBuffer
  private readonly blocks: GPUBuffer | null
  private weights: Field | null = null

  constructor(owner: Owner, problem: Problem) {
    const { shape, labels, embedding } = problem
    this.owner = owner
    this.gpu = owner.gpu
    this.problem = problem
    this.pixels = pixelCount(shape)
    this.envelope = problem.relaxation === 'envelope' ? new Envelope(owner, problem) : null
    this.v = new Field(owner, 'v', this.pixels, { channels: embedding.dimensions, axes: shape.length })
    this.u = new Field(owner, 'u', this.pixels, { channels: labels })
    this.costs = new Field(owner, 'costs', this.pixels, { channels: labels })
    this.uniform = owner.uniform('problem', PROBLEM_BYTES)
    this.blocks =
      embedding.scalar === null
        ? owner[fitsUniform(problem) ? 'uniform' : 'storage']('embedding', BLOCK_BYTES * blockCount(problem))
        : null
    this.load(problem)
  }

  /** Defines `embed` and `embed_transposed`. */
  get embedding(): Part[] {
    if (!this.blocks) return [scalarEmbedding]
    const blocks = fitsUniform(this.problem)
      ? bindUniform('blocks', `array<mat4x4f, ${blockCount(this.problem)}>`, this.blocks)
      : bindInput('blocks', 'mat4x4f', this.blocks)
    return [blocks, matrixEmbedding]
  }

  /** Defines `radius_at`, which is λ·g. Kernels that use it must be made again after `load`. */
  get radius(): Part[] {
    const weight = this.weights ? 'load_weights(pixel, 0u).x' : '1.0'
    const source = `fn radius_at(pixel: u32) -> f32 { return problem.lambda * ${weight}; }`
    return this.weights ? [this.weights.readable, source] : [source]
  }

  load(problem: Problem): void {
    if (formOf(problem) !== formOf(this.problem)) {
      throw new EngineError('A workspace takes only problems of its own shape, labels and kind of embedding.')
    }
    const { queue } = this.gpu.device
    this.problem = problem
    queue.writeBuffer(this.uniform, 0, packProblem(problem))
    if (this.blocks) queue.writeBuffer(this.blocks, 0, packBlocks(problem))
    this.envelope?.load(problem.metric)
    this.costs.write(problem.costs, FORBIDDEN_COST)
    if (problem.weights) {
      this.weights ??= new Field(this.owner, 'weights', this.pixels, { channels: 1 })
      this.weights.write(problem.weights)
    } else {
      this.weights?.release()
      this.weights = null
    }
  }

  kernel(label: string, items: number, parts: readonly Part[]): Kernel {
    const { shape, labels, embedding } = this.problem
    return new Kernel(this.gpu, label, items, [
      constants({ AXES: shape.length, LABELS: labels, DIMENSIONS: embedding.dimensions, MOST_HELD_LABELS }),
      `const FORBIDDEN_COST = ${FORBIDDEN_COST}f;`,
      bindUniform('problem', 'Problem', this.uniform),
      grid,
      ...parts,
    ])
  }

  /** A kernel whose items are the pixels. */
  pixelKernel(label: string, parts: readonly Part[]): Kernel {
    return this.kernel(label, this.pixels, [eachPixel, ...parts])
  }
}
