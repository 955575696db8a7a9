import type { LucideIcon } from 'lucide-react'
import type { Label } from '../../document/document.ts'
import type { Change } from '../../document/edits.ts'
import type { Span } from '../../document/marks.ts'

export interface Tool {
  readonly id: string
  readonly title: string
  readonly icon: LucideIcon
  /** The key that chooses it, in lower case. */
  readonly shortcut: string
  /** How to use it, shown above the image. */
  readonly hint?: (selected: Label) => string
  readonly onPick?: (pixel: number, selected: Label) => void
  /** Makes it a brush: the edit for the pixels that it covers. */
  readonly paint?: (spans: readonly Span[], selected: Label) => Change
}
