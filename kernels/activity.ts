// Which blocks FPD may skip. A half step changes nothing where nothing that it reads has changed.
import { Slot } from '../src/engines/cpu/protocol'
import { address, number, scalar } from './job'

/** The primal half has run on the block in this iteration, so its lead is there. Otherwise its lead is u. */
export const RAN: u8 = 1
export const MOVED: u8 = 2

/** One byte for each block: RAN and MOVED. */
export let primalFlags: usize = 0
/** One byte for each block: MOVED when the dual half has changed v, or has read a lead that will not last. */
export let dualFlags: usize = 0
/** MOVED when no block may be skipped. */
export let forced: u8 = 0

// V8 moves arithmetic on constants into inner loops, but it leaves loads of globals where they are.
export let primalStep: v128 = f32x4(0, 0, 0, 0)
/** τ·c and σ·c. */
export let pullStep: v128 = f32x4(0, 0, 0, 0)
export let dualStep: v128 = f32x4(0, 0, 0, 0)
/** ρ − 1. */
export let excess: v128 = f32x4(0, 0, 0, 0)

export function loadFpdJob(): void {
  primalFlags = address(Slot.PrimalFlags)
  dualFlags = address(Slot.DualFlags)
  forced = number(Slot.SkipsNothing) !== 0 ? MOVED : 0
  primalStep = f32x4.splat(<f32>number(Slot.PrimalStep))
  pullStep = f32x4.splat(<f32>(number(Slot.PrimalStep) * scalar))
  dualStep = f32x4.splat(<f32>(number(Slot.DualStep) * scalar))
  excess = f32x4.splat(<f32>(number(Slot.OverRelaxation) - 1))
}
