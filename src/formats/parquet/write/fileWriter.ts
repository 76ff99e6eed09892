import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js'
import { writeIndexes } from 'hyparquet-writer/src/indexes.js'
import { writeMetadata } from 'hyparquet-writer/src/metadata.js'
import type { PageIndexes } from 'hyparquet-writer/src/types.js'
import type { Load } from './chunkWriter.js'
import type { ColumnWriter } from './columnWriter.js'

/** "PAR1", little-endian. */
const MAGIC = 0x31524150
/** A row group is held in memory until it reaches either. */
const GROUP_ROWS = 131_072
const GROUP_BYTES = 64 * 2 ** 20
/** Of the parts in which a row group is handed on. */
const PART_BYTES = 2 ** 20

type RowGroups = Parameters<typeof writeMetadata>[1]['row_groups']

/** Lays the chunks of its columns out as row groups, and ends them with a footer. */
export class FileWriter {
  readonly load: Load = { held: 0, work: 0 }
  /** The rows that every column has been given. */
  rows = 0
  private readonly out = new ByteWriter()
  private readonly rowGroups: RowGroups = []
  private groupStart = 0

  constructor(private readonly columns: ColumnWriter[]) {
    this.out.appendUint32(MAGIC)
    for (const column of columns) column.beginRowGroup(this.load)
  }

  get isGroupFull(): boolean {
    return this.rows - this.groupStart >= GROUP_ROWS || this.load.held >= GROUP_BYTES
  }

  /** Each step is short, and gives bytes once there are enough. */
  * endRowGroup(): Generator<Uint8Array<ArrayBuffer> | undefined> {
    if (this.rows === this.groupStart) return
    const { out } = this
    const start = out.offset
    const written: PageIndexes[] = []
    for (const column of this.columns) {
      for (const chunk of column.chunks) {
        const { pages, ...indexes } = chunk.finish(out.offset)
        written.push(indexes)
        for (const page of pages) {
          out.appendBytes(page)
          yield out.index >= PART_BYTES ? this.drain() : undefined
        }
      }
      column.beginRowGroup(this.load)
    }
    const columns = written.map(({ chunk }) => chunk)
    this.rowGroups.push({
      columns,
      num_rows: BigInt(this.rows - this.groupStart),
      total_byte_size: columns.reduce((bytes, { meta_data: meta }) => bytes + (meta?.total_uncompressed_size ?? 0n), 0n),
      file_offset: BigInt(start),
      total_compressed_size: BigInt(out.offset - start),
    })
    // Here and not before the footer, so that nothing is kept for each page of the file.
    writeIndexes(out, written)
    this.groupStart = this.rows
    this.load.held = 0
    yield this.drain()
  }

  footer(): Uint8Array<ArrayBuffer> {
    const schema = [{ name: 'schema', num_children: this.columns.length }, ...this.columns.flatMap(column => column.schema)]
    const metadata = { version: 1, created_by: 'hightable', schema, num_rows: BigInt(this.rows), row_groups: this.rowGroups, metadata_length: 0 }
    writeMetadata(this.out, metadata, Infinity)
    this.out.appendUint32(MAGIC)
    return this.drain()
  }

  /** The writer's `offset` goes on counting from the start of the file. */
  private drain(): Uint8Array<ArrayBuffer> {
    const bytes = this.out.getBytes().slice()
    this.out.index = 0
    return bytes
  }
}
