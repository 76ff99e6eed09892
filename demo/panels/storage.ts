import { arrayDataFrame, formatValue, profileColumn, type ColumnType } from 'hightable'
import type { FileDataFrame } from 'hightable/files'
import type { ParquetColumnChunk } from 'hightable/parquet'
import { byteSize, grouped } from '../ui/text.js'
import { typeOf } from '../workspace/filters.js'

/** How one stored column is written, over all row groups. A nested column is stored as several. */
export interface Storage { path: string, facts: Record<string, string | undefined> }

/** The type of the values at a path of the stored schema, which has levels that the type does not. */
function leafType(type: ColumnType | undefined, path: string[]): ColumnType | undefined {
  if (!type?.children) return type
  const at = path.findIndex(part => type.children?.some(({ name }) => name === part))
  const child = type.kind === 'list' ? type.children[0] : type.children.find(({ name }) => name === path[at])
  return leafType(child?.type, type.kind === 'list' ? path : path.slice(at + 1))
}

/** A bound is given only if every chunk that has values has one. */
async function boundsOf(chunks: ParquetColumnChunk[], type: ColumnType | undefined): Promise<Storage['facts']> {
  const bounds = chunks.filter(({ numValues, statistics }) => statistics.nulls !== numValues).flatMap(({ statistics: { min, max } }) => [min, max])
  if (bounds.length === 0 || bounds.includes(undefined)) return {}
  const { min, max } = await profileColumn({ ...arrayDataFrame(bounds.map(bound => ({ bound }))), columnTypes: type && { bound: type } }, 'bound')
  return { Least: formatValue(min, type).slice(0, 200), Greatest: formatValue(max, type).slice(0, 200) }
}

export async function storageOf(frame: FileDataFrame, column: string): Promise<Storage[]> {
  const byPath = new Map<string, ParquetColumnChunk[]>()
  for (const chunk of await frame.columnChunks(column)) {
    const path = chunk.path.join('.')
    if (!byPath.get(path)?.push(chunk)) byPath.set(path, [chunk])
  }
  return Promise.all([...byPath].map(async ([path, chunks]) => {
    const sum = (count: (chunk: ParquetColumnChunk) => number | undefined): number => chunks.reduce((total, chunk) => total + (count(chunk) ?? NaN), 0)
    const distinct = (names: string[]): string => [...new Set(names)].join(', ')
    const nulls = sum(({ statistics }) => statistics.nulls)
    const facts = {
      Codec: distinct(chunks.map(({ codec }) => codec)),
      Encodings: distinct(chunks.flatMap(({ encodings }) => encodings)),
      Size: `${byteSize(sum(chunk => chunk.compressedBytes))} (${byteSize(sum(chunk => chunk.uncompressedBytes))} uncompressed)`,
      Nulls: Number.isNaN(nulls) ? undefined : grouped(nulls),
      ...await boundsOf(chunks, leafType(typeOf(frame, column), chunks[0].path.slice(1))),
    }
    return { path, facts }
  }))
}
