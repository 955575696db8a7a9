import { InputError } from '../model/errors.ts'

/** The matrix that was given as `potential` is no metric. The message names the labels at fault. */
export class MatrixError extends InputError {
  /** The rows of a metric close to it, which `potential` accepts. */
  readonly repaired: number[][]

  constructor(message: string, repaired: number[][]) {
    super(message)
    this.repaired = repaired
  }
}
