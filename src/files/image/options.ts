export interface DecodeOptions {
  /** Which page of a multi-page TIFF, from 1. */
  readonly page?: number | undefined
  /** How many labels the image is to get. Pixels × labels is then checked from the header. */
  readonly labels?: number | undefined
  /** Gets a sentence when part of the file is left out, such as a fourth channel. */
  readonly onWarning?: ((message: string) => void) | undefined
}
