import { Pass, Slot } from '../src/engines/cpu/protocol'
import { loadFpdJob } from './activity'
import { certifyRow, shrinkRow } from './certify'
import { dctBand } from './dct'
import { drBeginRow, drProjectRow, drRightSideRow, drUpdateRow } from './dr'
import { fpdDualRow, fpdPrimalRow, fpdSeam, fpdSweep } from './fpd'
import { bandStart, loadJob, number, rows } from './job'
import { findBoundariesRow, labelEnergyRow, polishBand } from './labelling'
import { measureRow } from './measure'
import { nesterovDualRow, nesterovPrimalRow } from './nesterov'
import { paintBand } from './paint'
import { coarsenRow, refineRow } from './pyramid'
import { roundRow } from './rounding'
import { arrangeCostsRow, seedRow, touchCostsRow } from './seed'
import { leadFromSharesRow } from './stages'
import { tridiagonalBand } from './tridiagonal'

function runRow(pass: Pass, row: i32): void {
  if (pass === Pass.TouchCosts) touchCostsRow(row)
  else if (pass === Pass.ArrangeCosts) arrangeCostsRow(row)
  else if (pass === Pass.Seed) seedRow(row)
  else if (pass === Pass.LeadFromShares) leadFromSharesRow(row)
  else if (pass === Pass.FpdDual) fpdDualRow(row)
  else if (pass === Pass.FpdPrimal) fpdPrimalRow(row)
  else if (pass === Pass.DrBegin) drBeginRow(row)
  else if (pass === Pass.DrProject) drProjectRow(row)
  else if (pass === Pass.DrRightSide) drRightSideRow(row)
  else if (pass === Pass.DrUpdate) drUpdateRow(row)
  else if (pass === Pass.NesterovDual) nesterovDualRow(row)
  else if (pass === Pass.NesterovPrimal) nesterovPrimalRow(row)
  else if (pass === Pass.Measure) measureRow(row)
  else if (pass === Pass.Shrink) shrinkRow(row)
  else if (pass === Pass.Certify) certifyRow(row)
  else if (pass === Pass.RoundFirstMax) roundRow(row, false)
  else if (pass === Pass.RoundNearest) roundRow(row, true)
  else if (pass === Pass.Coarsen) coarsenRow(row)
  else if (pass === Pass.Refine) refineRow(row)
  else if (pass === Pass.FindBoundaries) findBoundariesRow(row)
  else if (pass === Pass.LabelEnergy) labelEnergyRow(row)
}

export function runBand(band: i32, thread: i32): void {
  loadJob(thread)
  loadFpdJob()
  const pass = <Pass>(<i32>number(Slot.Pass))
  if (pass === Pass.FpdSweep) fpdSweep(band)
  else if (pass === Pass.FpdSeams) fpdSeam(band)
  else if (pass === Pass.Dct) dctBand(band, false)
  else if (pass === Pass.InverseDct) dctBand(band, true)
  else if (pass === Pass.Tridiagonal) tridiagonalBand(band)
  else if (pass === Pass.Polish) polishBand(band)
  else if (pass === Pass.PaintBlend) paintBand(band, true)
  else if (pass === Pass.PaintLabels) paintBand(band, false)
  else
    for (let row = bandStart(band, rows), end = bandStart(band + 1, rows); row < end; row++) runRow(pass, row)
}
