import { safeName } from '../../files/safe-name.ts'
import { stemOf } from './download.ts'

/** A name that is safe on any system. `suffix` starts with its dot, as in `.labels.png`. */
export function fileNameFor(imageName: string, suffix: string): string {
  return (safeName(stemOf(imageName)) || 'image') + suffix
}
