import type { ColumnType } from 'hightable'
import type { FileDataFrame } from 'hightable/files'
import type { ParquetMetadata } from 'hightable/parquet'
import { Fragment, useEffect, useState, type ReactElement } from 'react'
import { Disclosure } from '../ui/Disclosure.js'
import { Paged } from '../ui/Paged.js'
import { byteSize, grouped, typeName } from '../ui/text.js'
import { typeOf } from '../workspace/filters.js'
import { useReadProgress } from '../workspace/reading.js'
import { messageOf } from '../workspace/workspace.js'
import { storageOf, type Storage } from './parquetStorage.js'
import { LongText } from './Value.js'

/** Names and values, side by side. Those with no value are left out. */
function Facts({ facts }: { facts: Record<string, string | undefined> }): ReactElement {
  return (
    <dl className="fact-list">
      {Object.entries(facts).map(([name, value]) => value !== undefined && <Fragment key={name}><dt>{name}</dt><dd>{value}</dd></Fragment>)}
    </dl>
  )
}

function Name({ name, type }: { name: string, type: ColumnType | undefined }): ReactElement {
  return <span className="field"><span>{name}</span> <span className="muted">{typeName(type, true)}</span></span>
}

function Children({ type }: { type: ColumnType | undefined }): ReactElement | undefined {
  return type?.children && (
    <Paged items={type.children}>
      {children => (
        <ul className="tree">
          {children.map((child, index) => <li key={index}><Name {...child} /><div className="nested"><Children type={child.type} /></div></li>)}
        </ul>
      )}
    </Paged>
  )
}

function StoredColumn({ frame, parquet, column }: { frame: FileDataFrame, parquet: ParquetMetadata, column: string }): ReactElement | undefined {
  const [storage, setStorage] = useState<Storage | string>()
  useEffect(() => {
    storageOf(frame, parquet, column).then(setStorage, (error: unknown) => { setStorage(messageOf(error)) })
  }, [frame, parquet, column])

  if (storage === undefined) return undefined
  if (typeof storage === 'string') return <p role="alert" className="error">{storage}</p>
  const { storedAs, leaves } = storage
  if (leaves.length === 1) return <Facts facts={{ 'Stored as': storedAs, ...leaves[0].facts }} />
  return (
    <>
      <Facts facts={{ 'Stored as': storedAs }} />
      <Paged items={leaves}>
        {shown => shown.map(({ path, facts }) => <Disclosure key={path} summary={path}>{() => <Facts facts={facts} />}</Disclosure>)}
      </Paged>
    </>
  )
}

/** The columns as a tree. Those of a Parquet file open to show how they are stored. */
function Schema({ frame }: { frame: FileDataFrame }): ReactElement {
  const { metadata, header } = frame
  const parquet = metadata.format === 'parquet' ? metadata : undefined

  function entry(column: string): ReactElement {
    const type = typeOf(frame, column)
    const name = <Name name={column} type={type} />
    if (!parquet && !type?.children) return <li key={column}>{name}</li>
    return (
      <li key={column}>
        <Disclosure summary={name}>
          {() => <><Children type={type} />{parquet && <StoredColumn frame={frame} parquet={parquet} column={column} />}</>}
        </Disclosure>
      </li>
    )
  }

  return <Paged items={header}>{columns => <ul className="tree">{columns.map(entry)}</ul>}</Paged>
}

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
  useReadProgress(frame)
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
