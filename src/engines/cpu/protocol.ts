// Shared with the kernels, so this file is both TypeScript and AssemblyScript.

/** One pass over the grid. The kernels cut it into bands, which threads take one by one. */
export enum Pass {
  ArrangeCosts,
  Seed,
  FpdBegin,
  FpdSweep,
  FpdSeams,
  FpdDual,
  FpdPrimal,
  Measure,
  Shrink,
  Certify,
  RoundFirstMax,
  RoundNearest,
  Polish,
  LabelEnergy,
  PaintBlend,
  PaintLabels,
}

/** Slots of the job record, an array of float64 that says what a pass works on. Buffers go by address. */
export enum Slot {
  Pass,
  Bands,
  Width,
  Height,
  Depth,
  Axes,
  Labels,
  Dimensions,
  Lambda,
  Scalar,
  /** A in float32, or 0 when it is a multiple of the identity. */
  Matrix,
  ExactMatrix,
  /** L × L float64: the squared distances between the labels' points. */
  Squares,
  Costs,
  Weights,
  Shares,
  DualX,
  DualY,
  DualZ,
  /** Three float64 for each row. */
  RowSums,
  Scratch,
  ScratchBytes,
  PrimalStep,
  DualStep,
  OverRelaxation,
  Lead,
  Deficits,
  Labelling,
  Unsettled,
  Parity,
  Palette,
  Picture,
  Stride,
  Count,
}

export const MOST_BANDS: number = 256
export const CONTROL_ADDRESS: number = 1024
export const JOB_ADDRESS: number = 4096
export const HEAP_ADDRESS: number = 8192
