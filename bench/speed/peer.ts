import { spawnSync } from 'node:child_process'
import { extentOf } from '../../src/model/grid.ts'
import type { Problem } from '../../src/model/problem.ts'
import { scratchPath } from './command.ts'

const PROGRAM = scratchPath('alpha-expansion')
/** For machines without pkg-config. */
const DEBIAN_HEADERS = '/usr/include/maxflow-3.0'

/** False without a C++ compiler or libmaxflow. */
export function buildPeer(): boolean {
  const library = spawnSync('pkg-config', ['--cflags', '--libs', 'maxflow'], { encoding: 'utf8' })
  const linking =
    library.status === 0 ? library.stdout.trim().split(/\s+/) : [`-I${DEBIAN_HEADERS}`, '-lmaxflow']
  const flags = ['-std=c++17', '-O3', '-march=native', '-o', PROGRAM]
  return spawnSync('c++', ['bench/speed/alpha-expansion.cpp', ...flags, ...linking]).status === 0
}

/** Our energy of a labelling of an image, for Potts without weights. */
function pottsEnergy({ shape, costs, labels: count, lambda }: Problem, labels: Uint8Array): number {
  const { width } = extentOf(shape)
  return labels.reduce((energy, label, pixel) => {
    const across = (pixel + 1) % width > 0 && labels[pixel + 1] !== label
    const down = pixel + width < labels.length && labels[pixel + width] !== label
    return energy + costs[pixel * count + label] + lambda * Math.sqrt(Number(across) + Number(down))
  }, 0)
}

export function runPeer(problem: Problem): { seconds: number; labelEnergy: number } {
  const { shape, labels, lambda, costs } = problem
  const words = [...shape, labels, lambda].map(String)
  const { status, stdout, stderr } = spawnSync(PROGRAM, words, { input: costs, maxBuffer: costs.length })
  if (status !== 0) throw new Error(`α-expansion ended with status ${status}.`)
  return { seconds: Number(stderr.toString()), labelEnergy: pottsEnergy(problem, stdout) }
}
