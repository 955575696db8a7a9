import { Brush, Eraser } from 'lucide-react'
import { paintMask } from '../../document/edits.ts'
import type { Tool } from './tool.ts'

export const maskBrush: Tool = {
  id: 'mask',
  title: 'Mask brush',
  icon: Brush,
  shortcut: 'm',
  hint: () => 'Paint over what should be filled from its surroundings.',
  paint: (spans) => paintMask(spans, 1),
}

export const maskEraser: Tool = {
  id: 'mask-eraser',
  title: 'Mask eraser',
  icon: Eraser,
  shortcut: 'u',
  hint: () => 'Paint over the mask to bring the image back.',
  paint: (spans) => paintMask(spans, 0),
}
