import { ChevronDown, FolderOpen, Images } from 'lucide-react'
import type { JSX } from 'react'
import { Button } from '../controls/Button.tsx'
import { FileButton } from '../controls/FileButton.tsx'
import { Menu, type MenuGroup, type MenuItem } from '../controls/Menu.tsx'
import { dismissAlert } from '../state/alert-store.ts'
import { openFiles, openSample } from './open.ts'
import { PAPER_SAMPLES, SAMPLES, type Sample } from './samples.ts'

function itemOf(sample: Sample): MenuItem {
  return {
    title: sample.title,
    detail: sample.caption,
    onSelect(): void {
      dismissAlert()
      void openSample(sample)
    },
  }
}

const GROUPS: readonly MenuGroup[] = [
  { title: 'Photographs', items: SAMPLES.map(itemOf) },
  { title: 'The paper’s experiments', items: PAPER_SAMPLES.map(itemOf) },
]

export function OpenControls(): JSX.Element {
  return (
    <>
      <FileButton label="Open image" icon={FolderOpen} onFiles={openFiles} />
      <Menu groups={GROUPS}>
        <Button variant="quiet" icon={Images}>
          Samples <ChevronDown />
        </Button>
      </Menu>
    </>
  )
}
