import round from '../../../shaders/steps/round.wgsl?raw'
import type { RoundingRule } from '../../solve/engine.ts'
import { bindOutput } from './binding.ts'
import { constants } from './kernel.ts'
import { roundingParts } from './operators.ts'
import type { Owner } from './owner.ts'
import { readBuffer } from './readback.ts'
import type { State } from './state.ts'

export async function roundShares(owner: Owner, state: State, rule: RoundingRule): Promise<Uint8Array> {
  const labels = owner.storage('labels', 4 * state.pixels)
  try {
    const parts = [constants({ NEAREST: rule === 'nearest' }), bindOutput('labels', 'u32', labels), round]
    state.pixelKernel(`round ${rule}`, [...roundingParts(state), ...parts]).run()
    return await readBuffer(owner, labels, (bytes) => new Uint8Array(new Uint32Array(bytes)))
  } finally {
    owner.release(labels)
  }
}
