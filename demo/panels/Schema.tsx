import type { ColumnType } from 'hightable'
import type { FileDataFrame } from 'hightable/files'
import type { ParquetMetadata } from 'hightable/parquet'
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
export function Schema({ frame }: { frame: FileDataFrame }): ReactElement {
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
