import type { LucideIcon } from 'lucide-react'
import type { ComponentProps, JSX } from 'react'
import './button.css'

interface ButtonProps extends ComponentProps<'button'> {
  readonly variant?: 'plain' | 'quiet' | 'primary'
  readonly icon?: LucideIcon
}

export function Button({
  variant = 'plain',
  icon: Icon,
  className = '',
  children,
  ...rest
}: ButtonProps): JSX.Element {
  return (
    <button type="button" className={`button button-${variant} ${className}`} {...rest}>
      {Icon && <Icon />}
      {children}
    </button>
  )
}

export function IconButton({ label, ...rest }: ButtonProps & { readonly label: string }): JSX.Element {
  return <Button variant="quiet" className="button-icon" aria-label={label} title={label} {...rest} />
}
