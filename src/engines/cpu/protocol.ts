// Shared with the kernels, so this file is both TypeScript and AssemblyScript.

/** One pass over the grid. The kernels cut it into bands, which threads take one by one. */
export enum Pass {
  TouchCosts,
  ArrangeCosts,
  Seed,
  Coarsen,
  Refine,
  LeadFromShares,
  FpdSweep,
  FpdSeams,
  FpdDual,
  FpdPrimal,
  DrBegin,
  DrProject,
  DrRightSide,
  DrUpdate,
  Dct,
  InverseDct,
  Tridiagonal,
  NesterovDual,
  NesterovPrimal,
  Measure,
  Shrink,
  Certify,
  RoundFirstMax,
  RoundNearest,
  FindBoundaries,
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
  RowSquares,
  /** For the envelope: the metric in float64, and each pair's distance in float32. */
  Distances,
  PairDistances,
  LargestDistance,
  /** Each label's first twin, or 0 when no label has one. */
  Twins,
  Junctions,
  /** 0 for the Euclidean relaxation. */
  Flows,
  Sweeps,
  Tolerance,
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
  PrimalFlags,
  DualFlags,
  SkipsNothing,
  /** A method's second field like u, and its second field like v. */
  Anchor,
  SecondX,
  SecondY,
  SecondZ,
  Iteration,
  LongStep,
  /** The axis that a DCT runs along. */
  LineLength,
  LineRows,
  FftLength,
  Tables,
  ColumnTables,
  SliceTables,
  /** For each row, the sum of the eigenvalues of the other axes. */
  Eigenvalues,
  Lines,
  LineBytes,
  /** The finer or coarser grid that a pass reads. */
  OtherWidth,
  OtherHeight,
  OtherDepth,
  OtherCosts,
  OtherWeights,
  OtherShares,
  OtherDualX,
  OtherDualY,
  OtherDualZ,
  CostRange,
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
