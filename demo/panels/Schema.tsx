import type { ColumnType } from 'hightable'
import type { FileDataFrame } from 'hightable/files'
import type { ParquetField } from 'hightable/parquet'
import { useEffect, useState, type ReactElement } from 'react'
import { Disclosure } from '../ui/Disclosure.js'
import { Paged } from '../ui/Paged.js'
import { typeName } from '../ui/text.js'
import { typeOf } from '../workspace/filters.js'
import { messageOf } from '../workspace/workspace.js'
import { Facts } from './Facts.js'
import { storageOf, type Storage } from './storage.js'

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

function StoredColumn({ frame, column, field }: { frame: FileDataFrame, column: string, field: ParquetField | undefined }): ReactElement {
  const [storage, setStorage] = useState<Storage[] | string>([])
  useEffect(() => {
    storageOf(frame, column).then(setStorage, (error: unknown) => { setStorage(messageOf(error)) })
  }, [frame, column])

  if (typeof storage === 'string') return <p role="alert" className="error">{storage}</p>
  const storedAs = field && [field.repetition, field.physicalType ?? 'group', field.logicalType].filter(Boolean).join(' ')
  if (storage.length <= 1) return <Facts facts={{ 'Stored as': storedAs ?? 'Not in the first file', ...storage.at(0)?.facts }} />
  return (
    <>
      <Facts facts={{ 'Stored as': storedAs }} />
      <Paged items={storage}>
        {leaves => leaves.map(({ path, facts }) => <Disclosure key={path} summary={path}>{() => <Facts facts={facts} />}</Disclosure>)}
      </Paged>
    </>
  )
}

/** The columns as a tree. Those of a Parquet file open to show how they are stored. */
export function Schema({ frame }: { frame: FileDataFrame }): ReactElement {
  const { metadata, header } = frame
  const fields = metadata.format === 'parquet' ? metadata.files[0].schema : undefined

  function entry(column: string, index: number): ReactElement {
    const type = typeOf(frame, column)
    const name = <Name name={column} type={type} />
    if (!fields && !type?.children) return <li key={column}>{name}</li>
    // The first file's columns come first, and a repeated name has been given a suffix.
    const field = fields?.at(index)
    return (
      <li key={column}>
        <Disclosure summary={name}>{() => <><Children type={type} />{fields && <StoredColumn frame={frame} column={column} field={field} />}</>}</Disclosure>
      </li>
    )
  }

  return <Paged items={header}>{columns => <ul className="tree">{columns.map(entry)}</ul>}</Paged>
}
