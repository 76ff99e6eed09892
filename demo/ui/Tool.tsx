import type { ComponentProps, ReactElement } from 'react'

/** Strokes on a grid of 16. */
const PATHS = {
  close: 'M4 4l8 8M12 4l-8 8',
  plus: 'M8 3v10M3 8h10',
  filter: 'M2 4h12M4.5 8h7M6.5 12h3',
  find: 'M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0zM10.5 10.5L14 14',
  row: 'M6.5 2.5l-1.5 11M11 2.5l-1.5 11M3 6h10.5M2.5 10H13',
  columns: 'M2 3h12v10H2zM6 3v10M10 3v10',
  rows: 'M2 3h12v10H2zM2 6h12',
  profile: 'M3 13V9M6.3 13V3M9.7 13V6M13 13v-2.5',
  summary: 'M12.5 5V3h-9L8 8l-4.5 5h9v-2',
  export: 'M8 2v8M5 7l3 3 3-3M2.5 11v2.5h11V11',
  cell: 'M2 3h12v10H2zM9.5 3v10',
  file: 'M3.5 2H9l3.5 3.5V14h-9zM9 2v3.5h3.5',
  sql: 'M3 4.5L6.5 8 3 11.5M8.5 12H13',
  edit: 'M2.5 13.5l.7-3.2 7.8-7.8 2.5 2.5-7.8 7.8zM9.5 4l2.5 2.5',
  undo: 'M5.5 3l-3 3 3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H6',
  redo: 'M10.5 3l3 3-3 3M13.5 6H6a3.5 3.5 0 0 0 0 7h4',
  delete: 'M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.7 9h6.6l.7-9',
  changes: 'M8 2.5v6M5 5.5h6M5 12.5h6',
  automatic: 'M13.5 8a5.5 5.5 0 1 1-11 0 5.5 5.5 0 0 1 11 0zM8 2.5v11M10.5 3.5v9',
  light: 'M10.5 8a2.5 2.5 0 1 1-5 0 2.5 2.5 0 0 1 5 0zM8 1.5V3M8 13v1.5M1.5 8H3M13 8h1.5M3.4 3.4l1 1M11.6 11.6l1 1M3.4 12.6l1-1M11.6 4.4l1-1',
  dark: 'M13.5 9.5A5.7 5.7 0 1 1 6.5 2.5a5 5 0 0 0 7 7z',
}

type IconName = keyof typeof PATHS

export function Icon({ name }: { name: IconName }): ReactElement {
  return <svg className="icon" viewBox="0 0 16 16" aria-hidden><path d={PATHS[name]} /></svg>
}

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
