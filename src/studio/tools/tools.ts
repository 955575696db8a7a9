import { Hand } from 'lucide-react'
import { useViewStore } from '../state/view-store.ts'
import { eyedropper } from './eyedropper.ts'
import { maskBrush, maskEraser } from './mask.ts'
import type { Tool } from './tool.ts'

export const pan: Tool = { id: 'pan', title: 'Pan', icon: Hand, shortcut: 'h' }

export const TOOLS: readonly Tool[] = [pan, eyedropper, maskBrush, maskEraser]

export function useTool(): Tool {
  return useViewStore((view) => TOOLS.find((tool) => tool.id === view.tool) ?? pan)
}
