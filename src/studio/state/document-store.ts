import { create } from 'zustand'
import type { Document } from '../../document/document.ts'
import type { Change } from '../../document/edits.ts'
import { InputError } from '../../model/errors.ts'
import { showAlert } from './alert-store.ts'

export interface DocumentState {
  readonly document: Document | null
  /** Grows with each edit. */
  readonly revision: number
  /** The revision at which this document was opened. Anything older belongs to another image. */
  readonly openedAt: number
  /** Consecutive edits with one key are one gesture, such as the drag of a slider. */
  readonly gestureKey: string | null
  /** Whether another document is on its way. */
  readonly opening: boolean
}

export const useDocumentStore = create<DocumentState>(() => ({
  document: null,
  revision: 0,
  openedAt: 0,
  gestureKey: null,
  opening: false,
}))

/** For components that are mounted only while a document is open. */
export function useDocument<T>(select: (document: Document) => T): T {
  return useDocumentStore((state) => select(state.document!))
}

export function replaceDocument(document: Document): void {
  const revision = useDocumentStore.getState().revision + 1
  useDocumentStore.setState({ document, revision, openedAt: revision, gestureKey: null })
}

/** The only way to change the open document. */
export function edit(change: Change, gestureKey?: string): void {
  const { document: before, revision } = useDocumentStore.getState()
  if (!before) return
  try {
    const document = change(before)
    useDocumentStore.setState({
      document,
      revision: revision + 1,
      gestureKey: gestureKey ?? null,
    })
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    showAlert(error)
  }
}

export function endGesture(): void {
  useDocumentStore.setState({ gestureKey: null })
}
