import type { Document } from '../../document/document.ts'
import { replaceColors } from '../../document/edits.ts'
import { InputError } from '../../model/errors.ts'
import { openImage, proposeLabels } from '../session/files.ts'

export interface Sample {
  readonly title: string
  /** One line on what to look at. */
  readonly caption: string
  load(): Promise<Document>
}

async function photograph(name: string, colors: number, lambda: number): Promise<Document> {
  const response = await fetch(`${import.meta.env.BASE_URL}samples/${name}`).catch(() => null)
  if (!response?.ok) throw new InputError(`The sample ${name} could not be fetched from the server.`)
  const opened = await openImage(await response.blob(), name)
  return { ...replaceColors(await proposeLabels(opened.image, colors))(opened), lambda }
}

/** The studio opens on the first. */
export const SAMPLES: readonly Sample[] = [
  {
    title: 'Coffee',
    caption: 'Raise the boundary strength: the wood grain goes, and the cup keeps its outline.',
    load: () => photograph('coffee.png', 6, 0.3),
  },
  {
    title: 'Cat',
    caption: 'Lower the boundary strength to bring back stripes and whiskers.',
    load: () => photograph('chelsea.png', 4, 0.2),
  },
  {
    title: 'Astronaut',
    caption: 'Add a label, and pick its colour from the flag with the eyedropper.',
    load: () => photograph('astronaut.png', 8, 0.3),
  },
  {
    title: 'Coins',
    caption: 'Two greys. Short boundaries close the holes that a threshold would leave.',
    load: () => photograph('coins.png', 2, 1),
  },
  {
    title: 'Stained tissue',
    caption: 'Three colours part the brown stain from the pale tissue around it.',
    load: () => photograph('ihc.png', 3, 0.4),
  },
]
