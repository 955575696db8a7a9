import type { LucideIcon } from 'lucide-react'
import type { JSX } from 'react'
import './button.css'

interface FileButtonProps {
  readonly label: string
  readonly variant?: 'plain' | 'quiet'
  readonly icon: LucideIcon
  readonly accept?: string
  readonly onFiles: (files: FileList | null) => void
}

export function FileButton({
  label,
  variant = 'quiet',
  icon: Icon,
  accept,
  onFiles,
}: FileButtonProps): JSX.Element {
  return (
    <label className={`button button-${variant} button-file`}>
      <Icon />
      {label}
      <input
        type="file"
        accept={accept}
        onChange={({ target }) => {
          onFiles(target.files)
          // Otherwise choosing the same file again would fire no event.
          target.value = ''
        }}
      />
    </label>
  )
}
