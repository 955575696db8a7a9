const DRIVER_VARIABLES = ['VK_DRIVER_FILES', 'VK_ADD_DRIVER_FILES', 'VK_ICD_FILENAMES']

/** Where the Vulkan loader looks on Linux. The last is NixOS's. */
function searchRoots(env: NodeJS.ProcessEnv): string[] {
  return [
    env.XDG_CONFIG_HOME || `${env.HOME}/.config`,
    env.XDG_CONFIG_DIRS || '/etc/xdg',
    env.XDG_DATA_HOME || `${env.HOME}/.local/share`,
    env.XDG_DATA_DIRS || '/usr/local/share:/usr/share',
    '/etc:/usr/local/etc:/run/opengl-driver/share',
  ].flatMap((list) => list.split(':'))
}

function holdsManifest(folder: string): boolean {
  try {
    return process
      .getBuiltinModule('node:fs')
      .readdirSync(folder)
      .some((name) => name.endsWith('.json'))
  } catch {
    return false
  }
}

/** For Node on Linux. */
export function hasVulkanDriver(env: NodeJS.ProcessEnv = process.env): boolean {
  return (
    DRIVER_VARIABLES.some((name) => env[name]) ||
    searchRoots(env).some((root) => holdsManifest(`${root}/vulkan/icd.d`))
  )
}
