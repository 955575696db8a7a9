import { InputError } from '../../model/errors.ts'
import type { Document } from '../document.ts'
import { updateSettings } from '../edits.ts'
import type { Image } from '../image.ts'
import { fourColors } from './four-colors.ts'
import { greyRestoration, twelveColors } from './photographs.ts'
import { inverseTriplePoint, triplePoint } from './triple-point.ts'

export interface PaperScene {
  readonly key: string
  readonly title: string
  /** What to look at. */
  readonly caption: string
  /** The file in public/samples that `create` needs. */
  readonly photo?: string
  create(photo: Image | null): Document
}

function required(photo: Image | null): Image {
  if (!photo) throw new InputError('This experiment needs its sample photograph, which has not been loaded.')
  return photo
}

/** The experiments of Lellmann and Schnörr's paper, on our own images. */
export const PAPER_SCENES: readonly PaperScene[] = [
  {
    key: 'four-colors',
    title: 'Four noisy colours',
    caption:
      'Three shapes come out of heavy noise. Lower λ and the noise returns; raise it and corners round off.',
    create: () => updateSettings({ gap: 1e-4 })(fourColors()),
  },
  {
    key: 'triple-point',
    title: 'Triple point',
    caption:
      'The masked square has no data, so boundary length alone places the junction. The envelope relaxation makes it sharper.',
    create: () => updateSettings({ gap: 1e-4 })(triplePoint()),
  },
  {
    key: 'inverse-triple-point',
    title: 'Inverse triple point',
    caption:
      'Each sector wants either of the other two colours. The relaxed solution stays a mixture, and rounding has to choose.',
    create: () => updateSettings({ gap: 1e-4 })(inverseTriplePoint()),
  },
  {
    key: 'grey-levels',
    title: 'Denoising and inpainting',
    caption:
      '64 grey levels with a truncated linear potential: noise goes, hard edges stay, and the masked shoulder is filled in. Compare the roundings.',
    photo: 'camera.png',
    create: (photo) => updateSettings({ solver: 'dr', gap: 1e-2 })(greyRestoration(required(photo))),
  },
  {
    key: 'twelve-colors',
    title: 'Photograph in 12 colours',
    caption:
      'Wood grain merges into flat regions while the cup keeps its outline. Compare the solvers’ iteration counts.',
    photo: 'coffee.png',
    create: (photo) => twelveColors(required(photo)),
  },
]
