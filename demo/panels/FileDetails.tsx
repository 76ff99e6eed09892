import type { FileDataFrame } from 'hightable/files'
import type { ParquetMetadata } from 'hightable/parquet'
import type { ReactElement } from 'react'
import { useFrameTicks } from '../table/useFrameTicks.js'
import { Disclosure } from '../ui/Disclosure.js'
import { Paged } from '../ui/Paged.js'
import { byteSize, grouped } from '../ui/text.js'
import { Facts } from './Facts.js'
import { Schema } from './Schema.js'
import { LongText } from './Value.js'

const FORMAT_NAMES = { parquet: 'Parquet', arrow: 'Arrow IPC', xlsx: 'Excel', csv: 'Delimited text', json: 'JSON', jsonl: 'JSON Lines' }

function Listing({ headings, rows }: { headings: string[], rows: string[][] }): ReactElement {
  return (
    <Paged items={rows}>
      {shown => (
        <table className="listing">
          <thead><tr>{headings.map(heading => <th key={heading} scope="col">{heading}</th>)}</tr></thead>
          <tbody>{shown.map((cells, row) => <tr key={row}>{cells.map((cell, index) => <td key={index}>{cell}</td>)}</tr>)}</tbody>
        </table>
      )}
    </Paged>
  )
}

function ParquetSections({ metadata: { files, rowGroups } }: { metadata: ParquetMetadata }): ReactElement {
  const entries = Object.entries(files[0].keyValue)
  return (
    <>
      {files.length > 1 && (
        <>
          <h3>Files</h3>
          <Listing headings={['Path', 'Rows', 'Size']} rows={files.map(({ path = '', numRows, bytes }) => [path, grouped(numRows), byteSize(bytes)])} />
        </>
      )}
      <h3>Row groups</h3>
      <Listing
        headings={['Group', 'First row', 'Rows', 'Size']}
        rows={rowGroups.map((group, index) => [...[index + 1, group.rowStart + 1, group.numRows].map(grouped), byteSize(group.compressedBytes)])}
      />
      <h3>Metadata{files.length > 1 && ' of the first file'}</h3>
      {entries.length === 0 && <p className="muted">None</p>}
      <Paged items={entries}>{shown => shown.map(([key, value]) => <Disclosure key={key} summary={key}>{() => <LongText text={value ?? ''} />}</Disclosure>)}</Paged>
    </>
  )
}

export function FileDetails({ frame }: { frame: FileDataFrame }): ReactElement {
  useFrameTicks(frame)
  const { metadata, warnings, numRows, complete } = frame
  const parquet = metadata.format === 'parquet' ? metadata : undefined
  const sheets = metadata.format === 'xlsx' ? metadata : undefined
  return (
    <>
      <Facts
        facts={{
          Format: FORMAT_NAMES[metadata.format],
          Size: byteSize(frame.readStats().fileBytes),
          Rows: grouped(numRows) + (complete ? '' : ' so far'),
          'Written by': [...new Set(parquet?.files.flatMap(({ createdBy }) => createdBy ?? []))].join('; ') || undefined,
          Sheet: sheets?.sheet,
          'All sheets': sheets && sheets.sheets.length > 1 ? sheets.sheets.join(', ') : undefined,
        }}
      />
      {warnings.length > 0 && (
        <>
          <h3>Warnings</h3>
          <ul className="warnings">{warnings.map(warning => <li key={warning}>{warning}</li>)}</ul>
        </>
      )}
      <h3>Schema</h3>
      <Schema frame={frame} />
      {parquet && <ParquetSections metadata={parquet} />}
    </>
  )
}
