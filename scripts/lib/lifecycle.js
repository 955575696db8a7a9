import { realpathSync } from 'node:fs'

/**
 * Whether an npm lifecycle script has to build the package. For a git dependency npm runs `prepare` and never
 * `prepack`. But it also runs `prepare` after each install in a clone, and after `prepack`, where a build is wasted.
 * @param {Record<string, string | undefined>} env
 * @param {string} root
 * @returns {boolean}
 */
export function lifecycleMustBuild(env, root) {
  const { npm_lifecycle_event: event, npm_command: command, npm_config_local_prefix: project } = env
  if (event === 'prepack' || command === 'link' || env.npm_config_global === 'true') return true
  return !project || realpathSync(project) !== realpathSync(root)
}
