import { arrayDataFrame, formatValue, profileColumn, type ColumnType } from 'hightable'
import type { FileDataFrame } from 'hightable/files'
import type { ParquetColumnChunk, ParquetMetadata } from 'hightable/parquet'
import { byteSize, grouped } from '../ui/text.js'
import { typeOf } from '../workspace/filters.js'

type Facts = Record<string, string | undefined>

/** How a column is written, over all row groups of all files. A nested one is stored as several leaves. */
export interface Storage { storedAs: string, leaves: { path: string, facts: Facts }[] }

/** Rows of a file that does not store the column. They all have its folder's value, or null. */
interface Unstored { numRows: number, value: unknown }

const distinct = (names: string[]): string => [...new Set(names)].join(', ')
const total = <Item>(items: Item[], count: (item: Item) => number | undefined): number => items.reduce((sum, item) => sum + (count(item) ?? NaN), 0)

/** The type of the values at a path of the stored schema, which has levels that the type does not. */
function leafType(type: ColumnType | undefined, path: string[]): ColumnType | undefined {
  if (!type?.children) return type
  const at = path.findIndex(part => type.children?.some(({ name }) => name === part))
  const child = type.kind === 'list' ? type.children[0] : type.children.find(({ name }) => name === path[at])
  return leafType(child?.type, type.kind === 'list' ? path : path.slice(at + 1))
}

/** Whether the path leads through structs alone, so that each row has one value there. */
function isOnePerRow(type: ColumnType | undefined, [name, ...rest]: string[]): boolean {
  return type?.kind === 'struct' ? isOnePerRow(type.children?.find(child => child.name === name)?.type, rest) : type !== undefined && !type.children
}

/** A bound is given only if every chunk that has values has one. */
async function boundsOf(chunks: ParquetColumnChunk[], unstored: Unstored[], type: ColumnType | undefined): Promise<Facts> {
  const bounds = chunks.filter(({ numValues, statistics }) => statistics.nulls !== numValues).flatMap(({ statistics: { min, max } }) => [min, max])
    .concat(unstored.map(({ value }) => value).filter(value => value !== null))
  if (bounds.length === 0 || bounds.includes(undefined)) return {}
  const { min, max } = await profileColumn({ ...arrayDataFrame(bounds.map(bound => ({ bound }))), columnTypes: type && { bound: type } }, 'bound')
  return { Least: formatValue(min, type).slice(0, 200), Greatest: formatValue(max, type).slice(0, 200) }
}

export async function storageOf(frame: FileDataFrame, { files, rowGroups }: ParquetMetadata, column: string): Promise<Storage> {
  const type = typeOf(frame, column)
  const index = frame.header.indexOf(column)
  const byPath = new Map<string, ParquetColumnChunk[]>()
  /** By file, the name that it has for the column. A repeated name has been given a suffix in the frame. */
  const storedNames = new Map<number, string>()
  for (const chunk of await frame.columnChunks(column)) {
    const path = chunk.path.join('.')
    if (!byPath.get(path)?.push(chunk)) byPath.set(path, [chunk])
    storedNames.set(rowGroups[chunk.rowGroup].file, chunk.path[0])
  }

  const forms: string[] = []
  const unstored: Unstored[] = []
  let row = 0
  for (const [file, { path, numRows, schema }] of files.entries()) {
    const name = numRows === 0 ? column : storedNames.get(file)
    const field = [schema.at(index), ...schema].find(field => field && field.name === name)
    if (field) {
      forms.push([field.repetition, field.physicalType ?? 'group', field.logicalType].filter(Boolean).join(' '))
    } else if (numRows > 0) {
      // Such a cell is made from the file's path, and reads none of its bytes.
      const isPartitioned = path?.includes('=')
      if (isPartitioned) await frame.fetch({ rowStart: row, rowEnd: row + 1, columns: [column] })
      unstored.push({ numRows, value: isPartitioned ? frame.getCell({ row, column })?.value : null })
    }
    row += numRows
  }
  if (unstored.some(({ value }) => value !== null) || forms.length === 0) forms.push('folder names')

  const storedRows = frame.numRows - total(unstored, ({ numRows }) => numRows)
  const unstoredNulls = total(unstored, ({ numRows, value }) => value === null ? numRows : 0)
  if (byPath.size === 0) byPath.set(column, [])
  const leaves = await Promise.all([...byPath].map(async ([path, chunks]) => {
    const below = chunks.at(0)?.path.slice(1) ?? []
    const holders = new Set(chunks.map(({ rowGroup }) => rowGroups[rowGroup].file)).size
    // Of files that have the column but not this leaf. How many items their lists have is not told by a footer.
    const rowsWithout = storedRows - total(chunks, ({ rowGroup }) => rowGroups[rowGroup].numRows)
    const nulls = total(chunks, ({ statistics }) => statistics.nulls) + unstoredNulls + (rowsWithout === 0 || isOnePerRow(type, below) ? rowsWithout : NaN)
    const facts = {
      ...chunks.length > 0 && {
        'Stored in': unstored.length > 0 || rowsWithout > 0 ? `${grouped(holders)} of ${grouped(files.length)} files` : undefined,
        Codec: distinct(chunks.map(({ codec }) => codec)),
        Encodings: distinct(chunks.flatMap(({ encodings }) => encodings)),
        Size: `${byteSize(total(chunks, chunk => chunk.compressedBytes))} (${byteSize(total(chunks, chunk => chunk.uncompressedBytes))} uncompressed)`,
      },
      Nulls: Number.isNaN(nulls) ? undefined : grouped(nulls),
      ...await boundsOf(chunks, unstored, leafType(type, below)),
    }
    return { path, facts }
  }))
  return { storedAs: [...new Set(forms)].join('; '), leaves }
}
