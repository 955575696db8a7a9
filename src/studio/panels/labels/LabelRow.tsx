import { Pipette, X } from 'lucide-react'
import type { JSX } from 'react'
import type { Label } from '../../../document/document.ts'
import { recolorLabel, removeLabel, renameLabel } from '../../../document/edits.ts'
import { formatColor, parseColor } from '../../../model/color.ts'
import { IconButton } from '../../controls/Button.tsx'
import { TextField } from '../../controls/TextField.tsx'
import { edit, endGesture } from '../../state/document-store.ts'
import { chooseTool, selectLabel } from '../../state/view-store.ts'
import { eyedropper } from '../../tools/eyedropper.ts'
import { pan, useTool } from '../../tools/tools.ts'

interface LabelRowProps {
  readonly label: Label
  readonly selected: boolean
  readonly removable: boolean
}

export function LabelRow({ label: { id, name, color }, selected, removable }: LabelRowProps): JSX.Element {
  const picking = useTool() === eyedropper && selected
  const select = (): void => selectLabel(id)
  return (
    <li className="label-row" aria-current={selected}>
      <span className="label-id hint" title="ID in the label map">
        {id}
      </span>
      <input
        type="color"
        className="label-swatch"
        aria-label={`Colour of ${name}`}
        value={formatColor(color)}
        onChange={(event) => edit(recolorLabel(id, parseColor(event.target.value)), `color ${id}`)}
        onFocus={select}
        onBlur={endGesture}
      />
      <TextField
        className="label-name"
        label={`Name of label ${id}`}
        value={name}
        onFocus={select}
        onCommit={(text) => edit(renameLabel(id, text))}
      />
      <IconButton
        icon={Pipette}
        label={`Pick ${name} from the image`}
        aria-pressed={picking}
        onClick={() => {
          select()
          chooseTool((picking ? pan : eyedropper).id)
        }}
      />
      <IconButton
        icon={X}
        label={`Remove ${name}`}
        disabled={!removable}
        onClick={() => edit(removeLabel(id))}
      />
    </li>
  )
}
