import { create } from 'zustand'
import type { Label } from '../../document/document.ts'
import { useDocument } from './document-store.ts'

export interface ViewState {
  /** The ID of an entry of TOOLS. */
  readonly tool: string
  readonly selectedId: number | null
  /** The diameter of every brush, in image pixels. */
  readonly brushSize: number
  /** Of the label map over the image. */
  readonly opacity: number
  /** What to look at, while a sample is open. */
  readonly caption: string | null
}

export const useViewStore = create<ViewState>(() => ({
  tool: 'pan',
  selectedId: null,
  brushSize: 25,
  opacity: 0.85,
  caption: null,
}))

export function chooseTool(tool: string): void {
  useViewStore.setState({ tool })
}

export function setBrushSize(brushSize: number): void {
  useViewStore.setState({ brushSize })
}

export function selectLabel(selectedId: number | null): void {
  useViewStore.setState({ selectedId })
}

/** The label that tools act on: the first one, unless another has been chosen. */
export function useSelectedLabel(): Label {
  const selectedId = useViewStore((view) => view.selectedId)
  return useDocument(({ labels }) => labels.find((label) => label.id === selectedId) ?? labels[0])
}
