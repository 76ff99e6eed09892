import type { CellDetail, ColumnType } from 'hightable'
import type { FileDataFrame } from 'hightable/files'
import type { ReactElement, ReactNode } from 'react'
import { grouped, typeName } from '../ui/text.js'
import { Tool } from '../ui/Tool.js'
import { FileDetails } from './FileDetails.js'
import { Value } from './Value.js'

export type PanelName = 'cell' | 'file'

interface SidePanelProps {
  name: PanelName
  file: FileDataFrame | undefined
  cell: CellDetail & { type: ColumnType | undefined } | undefined
  onClose: () => void
}

interface PanelProps { label: string, title?: string, note?: string, className?: string, onClose: () => void, children: ReactNode }

export function Panel({ label, title, note, className = '', onClose, children }: PanelProps): ReactElement {
  return (
    <section className={`side ${className}`} aria-label={label} onKeyDown={({ key }) => { if (key === 'Escape') onClose() }}>
      <div className="side-title">
        <h2>{title?.length ? title : label}</h2>
        <span className="muted">{note}</span>
        <Tool icon="close" label="Close the panel" isIconOnly onClick={onClose} />
      </div>
      {children}
    </section>
  )
}

export function SidePanel({ name, file, cell, onClose }: SidePanelProps): ReactElement {
  const shownCell = name === 'cell' ? cell : undefined
  const note = shownCell && [`Row ${grouped(shownCell.rowNumber + 1)}`, typeName(shownCell.type)].filter(Boolean).join(' · ')
  return (
    <Panel label={name === 'cell' ? 'Cell' : 'File'} title={shownCell?.column} note={note} onClose={onClose}>
      <div className="side-content" tabIndex={0}>
        {name === 'file' && file && <FileDetails frame={file} />}
        {shownCell && <Value key={`${shownCell.rowNumber} ${shownCell.column}`} value={shownCell.value as unknown} type={shownCell.type} depth={0} />}
        {name === 'cell' && !cell && <p className="muted">Choose a cell to see all of it.</p>}
      </div>
    </Panel>
  )
}
