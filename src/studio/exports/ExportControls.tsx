import { ChevronDown, Download, LoaderCircle } from 'lucide-react'
import { useState, type JSX } from 'react'
import { Button, IconButton } from '../controls/Button.tsx'
import { Menu } from '../controls/Menu.tsx'
import { showAlert } from '../state/alert-store.ts'
import { useDocumentStore } from '../state/document-store.ts'
import { currentResult } from './current-result.ts'
import { download, stemOf } from './download.ts'
import { EXPORTS, type Export } from './exports.ts'

export function ExportControls(): JSX.Element {
  const [waiting, setWaiting] = useState<readonly Export[]>([])
  const document = useDocumentStore((state) => state.document)

  async function run(chosen: Export): Promise<void> {
    if (waiting.includes(chosen)) return
    setWaiting((others) => [...others, chosen])
    try {
      if ('encode' in chosen) {
        const result = await currentResult()
        download(await chosen.encode(result), stemOf(result.document.name) + chosen.suffix)
      } else if (document) {
        download(await chosen.encodeDocument(document), stemOf(document.name) + chosen.suffix)
      }
    } catch (error) {
      showAlert(error)
    } finally {
      setWaiting((all) => all.filter((other) => other !== chosen))
    }
  }

  const items = EXPORTS.map((entry) => {
    const obstacle = document && entry.obstacle?.(document)
    return {
      title: entry.title,
      detail: obstacle ?? entry.detail,
      disabled: Boolean(obstacle),
      onSelect: (): void => void run(entry),
    }
  })
  const busy = waiting.length > 0
  return (
    <div className="button-group">
      <Button
        variant="primary"
        icon={busy ? LoaderCircle : Download}
        aria-busy={busy}
        title={busy ? 'Waiting for the result' : undefined}
        onClick={() => void run(EXPORTS[0])}
      >
        Export PNG
      </Button>
      <Menu align="end" groups={[{ items }]}>
        <IconButton variant="primary" icon={ChevronDown} label="More formats" />
      </Menu>
    </div>
  )
}
