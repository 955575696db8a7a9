import type { LucideIcon } from 'lucide-react'
import type { Label } from '../../document/document.ts'

export interface Tool {
  readonly id: string
  readonly title: string
  readonly icon: LucideIcon
  /** The key that chooses it, in lower case. */
  readonly shortcut: string
  /** How to use it, shown above the image. */
  readonly hint?: (selected: Label) => string
  readonly onPick?: (pixel: number, selected: Label) => void
}
