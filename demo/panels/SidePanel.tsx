import type { CellDetail, ColumnType } from 'hightable'
import type { FileDataFrame } from 'hightable/files'
import type { ReactElement } from 'react'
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

export function SidePanel({ name, file, cell, onClose }: SidePanelProps): ReactElement {
  const label = name === 'cell' ? 'Cell' : 'File'
  const shownCell = name === 'cell' ? cell : undefined
  return (
    <section className="side" aria-label={label} onKeyDown={({ key }) => { if (key === 'Escape') onClose() }}>
      <div className="side-title">
        <h2>{shownCell?.column || label}</h2>
        <span className="muted">{shownCell && [`Row ${grouped(shownCell.rowNumber + 1)}`, typeName(shownCell.type)].filter(Boolean).join(' · ')}</span>
        <Tool icon="close" label="Close the panel" isIconOnly onClick={onClose} />
      </div>
      <div className="side-content" tabIndex={0}>
        {name === 'file' && file && <FileDetails frame={file} />}
        {shownCell && <Value key={`${shownCell.rowNumber} ${shownCell.column}`} value={shownCell.value as unknown} type={shownCell.type} depth={0} />}
        {name === 'cell' && !cell && <p className="muted">Choose a cell to see all of it.</p>}
      </div>
    </section>
  )
}
