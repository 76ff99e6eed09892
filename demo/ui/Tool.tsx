import type { ComponentProps, ReactElement } from 'react'
import { Icon, type IconName } from './Icon.js'

interface ToolProps extends ComponentProps<'button'> {
  icon: IconName
  label: string
  /** Otherwise the label shows where there is room. */
  isIconOnly?: boolean
}

export function Tool({ icon, label, isIconOnly, ...button }: ToolProps): ReactElement {
  return (
    <button type="button" className="tool" title={label} aria-label={label} {...button}>
      <Icon name={icon} />
      {!isIconOnly && <span>{label}</span>}
    </button>
  )
}
