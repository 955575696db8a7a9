import { matchesColors } from '../panels/labels/sources.ts'
import { useDocumentStore } from './document-store.ts'
import { OPACITY, useViewStore } from './view-store.ts'

/** From here on, the overlay turns see-through when labels stop matching colours, and back. */
export function startOverlayDefaults(): void {
  useDocumentStore.subscribe(({ document }, before) => {
    if (!document) return
    const matches = matchesColors(document.source)
    if (matches !== matchesColors(before.document?.source ?? 'colors'))
      useViewStore.setState({ opacity: matches ? OPACITY.matched : OPACITY.distinct })
  })
}
