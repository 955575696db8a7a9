import { Brush, Pipette, X } from 'lucide-react'
import type { JSX } from 'react'
import type { Label } from '../../../document/document.ts'
import { recolorLabel, removeLabel, renameLabel } from '../../../document/edits.ts'
import { formatColor, parseColor } from '../../../model/color.ts'
import { IconButton } from '../../controls/Button.tsx'
import { TextField } from '../../controls/TextField.tsx'
import { edit, endGesture } from '../../state/document-store.ts'
import { chooseTool, selectLabel } from '../../state/view-store.ts'
import { eyedropper } from '../../tools/eyedropper.ts'
import { strokeBrush } from '../../tools/strokes.ts'
import { paintWith, pan, useTool } from '../../tools/tools.ts'
import { LabelMenu } from './LabelMenu.tsx'

interface LabelRowProps {
  readonly label: Label
  readonly selected: boolean
  readonly removable: boolean
  /** Whether the label attracts a colour, which can be picked. */
  readonly pickable: boolean
  readonly hasStrokes: boolean
}

export function LabelRow({ label, selected, removable, pickable, hasStrokes }: LabelRowProps): JSX.Element {
  const { id, name, color } = label
  const tool = useTool()
  const picking = tool === eyedropper && selected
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
        icon={Brush}
        label={`Paint with ${name}`}
        aria-pressed={tool === strokeBrush && selected}
        onClick={() => paintWith(id)}
      />
      {pickable && (
        <IconButton
          icon={Pipette}
          label={`Pick ${name} from the image`}
          aria-pressed={picking}
          onClick={() => {
            select()
            chooseTool((picking ? pan : eyedropper).id)
          }}
        />
      )}
      <LabelMenu label={label} hasStrokes={hasStrokes} />
      <IconButton
        icon={X}
        label={`Remove ${name}`}
        disabled={!removable}
        onClick={() => edit(removeLabel(id))}
      />
    </li>
  )
}
