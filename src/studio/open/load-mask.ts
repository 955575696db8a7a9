import { setMask } from '../../document/edits.ts'
import { InputError } from '../../model/errors.ts'
import { openMask } from '../session/files.ts'
import { dismissAlert, showAlert } from '../state/alert-store.ts'
import { edit, useDocumentStore } from '../state/document-store.ts'

/** A failure leaves the present mask alone. */
export async function loadMask(file: File | undefined): Promise<void> {
  const { document, openedAt } = useDocumentStore.getState()
  if (!file || !document) return
  dismissAlert()
  try {
    const { width, height } = document.image
    const mask = await openMask(file, file.name, { width, height })
    if (useDocumentStore.getState().openedAt !== openedAt)
      throw new InputError(
        `The mask ${file.name} was not loaded, because another image was opened meanwhile.`,
      )
    edit(setMask(mask))
  } catch (error) {
    showAlert(error)
  }
}
