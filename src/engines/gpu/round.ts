import round from '../../../shaders/steps/round.wgsl?raw'
import type { RoundingRule } from '../../solve/engine.ts'
import { Field } from './field.ts'
import { constants } from './kernel.ts'
import { roundingParts } from './operators.ts'
import type { Owner } from './owner.ts'
import type { State } from './state.ts'

export async function roundShares(owner: Owner, state: State, rule: RoundingRule): Promise<Uint8Array> {
  const labels = new Field(owner, 'labels', state.bands, { channels: 1, pointwise: true })
  try {
    const parts = [constants({ NEAREST: rule === 'nearest' }), labels.writable, round]
    state.pixelKernel(`round ${rule}`, [...roundingParts(state), ...parts]).run()
    return new Uint8Array(await labels.read())
  } finally {
    labels.release()
  }
}
