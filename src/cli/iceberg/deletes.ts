import { pause } from '../../async/pause.js'
import { batchValue } from '../../columns/batchValue.js'
import type { StoredFile } from '../../formats/parquet/storedFile.js'
import { rowKey, type HashKey } from '../../sql/expressions/valueKeys.js'
import { exactText } from '../../values/formatValue.js'
import { columnTypeOf, type IcebergField } from './icebergTypes.js'
import { UNREAD, type ListedFile } from './manifests.js'
import { project } from './projection.js'
import type { TableMetadata } from './tableMetadata.js'

export interface OpenedFile { listed: ListedFile, stored: StoredFile }

/** A field within structs: the top-level field with only the way down to it left, and that way. */
interface Reach { top: IcebergField, path: string[], leaf: IcebergField }

/** The equality deletes that go by the same columns, in the same part of the table. */
interface EqualityGroup {
  reaches: Reach[]
  /** For each key, the sequence number of its latest delete. */
  keys: Map<HashKey, bigint>
  latest: bigint
}

const SLICE_ROWS = 16_384
const POSITION_FIELDS: IcebergField[] = [{ id: 2147483546, name: 'file_path', type: 'string' }, { id: 2147483545, name: 'pos', type: 'long' }]
const EVERYWHERE = ''

function reachOf(fields: IcebergField[], id: number): Reach | undefined {
  for (const field of fields) {
    if (field.id === id) return { top: field, path: [], leaf: field }
    const inner = typeof field.type !== 'string' && field.type.type === 'struct' && reachOf(field.type.fields, id)
    if (inner) return { top: { ...field, type: { type: 'struct', fields: [inner.top] } }, path: [inner.top.name, ...inner.path], leaf: inner.leaf }
  }
  return undefined
}

function partitionKey({ specId, partition }: ListedFile): string {
  if (partition.some(({ value }) => value === UNREAD)) throw new Error('It has equality deletes in partitions by a decimal, a UUID or fixed bytes, which icebird cannot read.')
  // An int that has since become a long is the same partition.
  return JSON.stringify([specId, ...partition.map(({ value }) => value === undefined ? null : exactText(value))])
}

/** Which rows of the data files are deleted. It holds every position and key that the delete files have. */
export class Deletes {
  private readonly positions = new Map<string, { sequence: bigint, rows: number[] }[]>()
  /** By partition, and then by columns. */
  private readonly equalities = new Map<string, Map<string, EqualityGroup>>()

  constructor(private readonly metadata: TableMetadata) {}

  /** Gives the values of some fields, column by column, in slices from the first row to the last. */
  private async* read({ listed, stored }: OpenedFile, reaches: Reach[], signal: AbortSignal): AsyncGenerator<unknown[][]> {
    const parts = reaches.map(({ top }) => project(top, stored, listed, this.metadata.mapping))
    if (listed.content !== 'data' && parts.some(part => !part.stored)) throw new Error(`The delete file ${JSON.stringify(listed.path)} lacks a column.`)
    for (const [group, { numRows }] of stored.footer.rowGroups.entries()) {
      for (let start = 0; start < numRows; start += SLICE_ROWS) {
        await pause(signal)
        const end = Math.min(start + SLICE_ROWS, numRows)
        yield await Promise.all(parts.map(async (part, at) => {
          const inner = (value: unknown): unknown => reaches[at].path.reduce((outer, name) => (outer as Record<string, unknown> | null)?.[name] ?? null, value)
          if (!part.stored) return new Array<unknown>(end - start).fill(inner(part.constant))
          const batches = await stored.read(part.stored, group, start, end, signal, { rowEnd: numRows, columns: parts.length })
          const values = batches.flatMap(batch => Array.from({ length: batch.length }, (_, index) => batchValue(batch, index)))
          return values.map(value => inner(part.convert && value !== null ? part.convert(value) : value))
        }))
      }
    }
  }

  private async* keysOf(file: OpenedFile, reaches: Reach[], signal: AbortSignal): AsyncGenerator<HashKey[]> {
    const types = reaches.map(({ leaf }) => columnTypeOf(leaf.type))
    for await (const columns of this.read(file, reaches, signal)) yield columns[0].map((_, row) => rowKey(columns, types, row))
  }

  private async addPositions(file: OpenedFile, signal: AbortSignal): Promise<void> {
    const byPath = new Map<string, number[]>()
    for await (const [paths, positions] of this.read(file, POSITION_FIELDS.map(top => ({ top, path: [], leaf: top })), signal)) {
      paths.forEach((path, at) => {
        const rows = byPath.get(path as string) ?? []
        if (rows.push(Number(positions[at] ?? NaN)) === 1) byPath.set(path as string, rows)
      })
    }
    for (const [path, rows] of byPath) this.positions.set(path, [...this.positions.get(path) ?? [], { sequence: file.listed.sequence, rows }])
  }

  private async addEqualities(file: OpenedFile, signal: AbortSignal): Promise<void> {
    const { equalityIds, sequence, partition, path } = file.listed
    const reaches = equalityIds.flatMap(id => reachOf(this.metadata.schemas.flat(), id) ?? [])
    if (reaches.length < Math.max(1, equalityIds.length)) throw new Error(`The delete file ${JSON.stringify(path)} goes by a column that no schema has.`)
    const scope = partition.every(({ transform }) => transform === 'void') ? EVERYWHERE : partitionKey(file.listed)
    const groups = this.equalities.get(scope) ?? new Map<string, EqualityGroup>()
    const group = groups.get(equalityIds.join()) ?? { reaches, keys: new Map<HashKey, bigint>(), latest: sequence }
    this.equalities.set(scope, groups.set(equalityIds.join(), group))
    group.latest = sequence
    for await (const keys of this.keysOf(file, reaches, signal)) for (const key of keys) group.keys.set(key, sequence)
  }

  /** Takes the delete files in the order of their sequence numbers. */
  add(file: OpenedFile, signal: AbortSignal): Promise<void> {
    return file.listed.content === 'positions' ? this.addPositions(file, signal) : this.addEqualities(file, signal)
  }

  /** A position applies to rows of its own commit too, and an equality only to older ones. */
  private equalitiesFor(listed: ListedFile): EqualityGroup[] {
    const scopes = this.equalities.size > Number(this.equalities.has(EVERYWHERE)) ? [EVERYWHERE, partitionKey(listed)] : [EVERYWHERE]
    return scopes.flatMap(scope => [...this.equalities.get(scope)?.values() ?? []]).filter(({ latest }) => latest > listed.sequence)
  }

  /** Whether some of a data file has to be read to learn which of its rows are deleted. */
  needsScan(listed: ListedFile): boolean {
    return this.equalitiesFor(listed).length > 0
  }

  /** The deleted rows of a data file, in order and each once. */
  async rowsOf(file: OpenedFile, signal: AbortSignal): Promise<Float64Array> {
    const { listed } = file
    const deleted = this.positions.get(listed.path)?.flatMap(({ sequence, rows }) => sequence >= listed.sequence ? rows : []) ?? []
    if (!deleted.every(row => row >= 0 && row < listed.rows)) throw new Error(`A delete file names a row that ${JSON.stringify(listed.path)} does not have.`)
    for (const { reaches, keys: deletedKeys } of this.equalitiesFor(listed)) {
      let row = 0
      for await (const keys of this.keysOf(file, reaches, signal)) {
        for (const key of keys) {
          if ((deletedKeys.get(key) ?? -1n) > listed.sequence) deleted.push(row)
          row++
        }
      }
    }
    return Float64Array.from(deleted).sort().filter((row, at, sorted) => row !== sorted[at - 1])
  }
}
