import type { Document } from '../../document/document.ts'
import type { Image } from '../../document/image.ts'
import type { Picture, PictureRequest } from '../../solve/engine.ts'
import type { Scheduler } from '../../solve/scheduler.ts'
import { bitmapOf } from './bitmaps.ts'
import type { Pictures } from './protocol.ts'
import { labelsRgba, paletteOf } from './rgba.ts'

const PREVIEW_PIXELS = 2 ** 20
/** WebGPU's smallest limit on the side of a texture, in compatibility mode. */
const PREVIEW_SIDE = 4096
/** The side that a canvas of WebGPU has by default. */
const FULL_SIDE = 8192
const SHORTEST_REST_MS = 40
/** Resting this many times as long as a preview took leaves nine tenths of the time to the solver. */
const REST_PER_WORK = 9
/** A preview's time includes waiting for the solver's batches, which would stretch the rest without need. */
const LONGEST_REST_MS = 200
/** The clock misses a GPU's work, so rests are also counted in iterations: a paint costs less than one. */
const REST_ITERATIONS = 16

export function previewStride({ width, height }: Pick<Image, 'width' | 'height'>): number {
  return Math.ceil(
    Math.max(Math.sqrt((width * height) / PREVIEW_PIXELS), Math.max(width, height) / PREVIEW_SIDE),
  )
}

/**
 * Turns one solve's iterates into bitmaps, one job at a time, because each paint reuses the last one's texture.
 * Once the signal has aborted it asks for no more: the scheduler may hold another problem by then.
 */
export class Painter {
  readonly #source: Pick<Scheduler, 'paint'>
  readonly #signal: AbortSignal
  #queue: Promise<unknown> = Promise.resolve()
  #restUntil = 0
  #restUntilIteration = 0

  constructor(source: Pick<Scheduler, 'paint'>, signal: AbortSignal) {
    this.#source = source
    this.#signal = signal
  }

  /** Whether a preview now would keep painting within its share of the time. */
  isRested(iterations: number): boolean {
    return iterations >= this.#restUntilIteration && performance.now() >= this.#restUntil
  }

  preview({ image, labels }: Document, iterations: number): Promise<Pictures> {
    const request = { palette: paletteOf(labels), stride: previewStride(image) }
    this.#restUntil = Infinity
    this.#restUntilIteration = iterations + REST_ITERATIONS / request.stride ** 2
    return this.#enqueue(async () => {
      const began = performance.now()
      try {
        return await this.#pair(request, () => this.#paint({ ...request, view: 'labels' }))
      } finally {
        const now = performance.now()
        this.#restUntil =
          now + Math.min(Math.max(REST_PER_WORK * (now - began), SHORTEST_REST_MS), LONGEST_REST_MS)
      }
    })
  }

  /** At full size, with the very labels that an export would hold. */
  still({ image: { width, height }, labels }: Document, indices: Uint8Array): Promise<Pictures> {
    const request = { palette: paletteOf(labels), stride: Math.ceil(Math.max(width, height) / FULL_SIDE) }
    return this.#enqueue(() =>
      this.#pair(request, () => ({
        kind: 'pixels',
        width,
        height,
        rgba: labelsRgba(indices, request.palette),
      })),
    )
  }

  async #pair(
    request: Omit<PictureRequest, 'view'>,
    labels: () => Picture | Promise<Picture>,
  ): Promise<Pictures> {
    const relaxed = await bitmapOf(await this.#paint({ ...request, view: 'blend' }))
    try {
      return { relaxed, labels: await bitmapOf(await labels()) }
    } catch (error) {
      relaxed.close()
      throw error
    }
  }

  #paint(request: PictureRequest): Promise<Picture> {
    this.#signal.throwIfAborted()
    return this.#source.paint(request)
  }

  #enqueue(job: () => Promise<Pictures>): Promise<Pictures> {
    const done = this.#queue.then(job)
    this.#queue = done.catch(() => null)
    return done
  }
}
