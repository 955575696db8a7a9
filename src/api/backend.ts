import type { BackendChoice } from '../engines/choose.ts'

/** Mesa and most other drivers, NVIDIA's own, WSL's, Tegra's and Arm's. */
const GPU_DEVICE = /^(dri$|nvidia|dxg$|nvhost|mali)/

/** The names in /dev, or null where they cannot be had or tell nothing: in a page, and off Linux. */
function linuxDevices(): string[] | null {
  if (globalThis.process?.platform !== 'linux') return null
  try {
    return process.getBuiltinModule('node:fs').readdirSync('/dev')
  } catch {
    return null
  }
}

/**
 * Without a GPU device `auto` can only end on the CPU. Deciding so here spares servers and containers the start
 * of Dawn, which is slow and writes warnings straight to stderr.
 */
export function narrowedBackend(
  choice: BackendChoice,
  devices: readonly string[] | null = linuxDevices(),
): BackendChoice {
  return choice === 'auto' && devices && !devices.some((name) => GPU_DEVICE.test(name)) ? 'cpu' : choice
}
