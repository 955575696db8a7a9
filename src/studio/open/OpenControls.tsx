import { ChevronDown, FolderOpen, Images } from 'lucide-react'
import type { JSX } from 'react'
import { Button } from '../controls/Button.tsx'
import { FileButton } from '../controls/FileButton.tsx'
import { Menu } from '../controls/Menu.tsx'
import { dismissAlert } from '../state/alert-store.ts'
import { openFiles, openSample } from './open.ts'
import { SAMPLES } from './samples.ts'

export function OpenControls(): JSX.Element {
  const samples = SAMPLES.map((sample) => ({
    title: sample.title,
    detail: sample.caption,
    onSelect: (): void => {
      dismissAlert()
      void openSample(sample)
    },
  }))
  return (
    <>
      <FileButton label="Open image" icon={FolderOpen} onFiles={openFiles} />
      <Menu items={samples}>
        <Button variant="quiet" icon={Images}>
          Samples <ChevronDown />
        </Button>
      </Menu>
    </>
  )
}
