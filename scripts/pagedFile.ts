import { asyncBufferFromFile, parquetMetadataAsync, parquetRead, type SchemaElement } from 'hyparquet'
import { parquetWriteFile } from 'hyparquet-writer'
import { rename } from 'node:fs/promises'

const PAGE_BYTES = 2 ** 20

function withoutAnnotation({ name, type, repetition_type, num_children }: SchemaElement): SchemaElement {
  return { name, type, repetition_type, num_children }
}

/** Copies a flat file into one row group of 1 MB snappy pages with no page index. That is pyarrow's layout, which DuckDB cannot write. */
export async function writePagedCopy(from: string, to: string): Promise<void> {
  const file = await asyncBufferFromFile(from)
  const metadata = await parquetMetadataAsync(file)
  const columns = new Map(metadata.schema.slice(1).map(({ name }) => [name, new Array<unknown>(Number(metadata.num_rows))]))
  await parquetRead({
    file,
    // Physical values, since hyparquet rounds decimals and timestamps.
    metadata: { ...metadata, schema: metadata.schema.map(withoutAnnotation) },
    onChunk({ columnName, columnData, rowStart }) {
      const values = columns.get(columnName) ?? []
      for (let index = 0; index < columnData.length; index++) values[rowStart + index] = columnData[index]
    },
  })
  const partial = `${to}.${process.pid}.partial`
  parquetWriteFile({
    filename: partial,
    // The writer has an older hyparquet of its own, which knows fewer logical types.
    schema: metadata.schema as Parameters<typeof parquetWriteFile>[0]['schema'],
    columnData: [...columns].map(([name, data]) => ({ name, data, offsetIndex: false })),
    rowGroupSize: Number(metadata.num_rows),
    pageSize: PAGE_BYTES,
  })
  await rename(partial, to)
}
