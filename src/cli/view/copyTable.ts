import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { toError } from '../../dataframe/errors.js'
import { outputFile } from '../query/destination.js'
import { encodeResult } from '../query/encodeResult.js'
import { ProgressLine } from '../query/progressLine.js'
import type { TableContext } from '../tables/access.js'
import type { TableFile } from '../tables/localFiles.js'
import { runQuery } from '../tables/runQuery.js'

/**
 * Copies a PostgreSQL table to a Parquet file, which is removed when the signal aborts. A cursor cannot go back,
 * and pages that were each a query of their own would have no fixed order.
 */
export async function copyTable(name: string, context: TableContext): Promise<TableFile> {
  const { signal } = context
  signal.throwIfAborted()
  const folder = mkdtempSync(join(tmpdir(), 'hightable-view-'))
  signal.addEventListener('abort', () => { rmSync(folder, { recursive: true, force: true }) })
  const address = join(folder, 'copy.parquet')
  const file = await outputFile(address, signal)
  const progress = new ProgressLine(true)
  try {
    await runQuery(`SELECT * FROM "${name.replaceAll('"', '""')}"`, context, async result => {
      let done = 0
      for await (const { bytes, rows } of encodeResult(result, { format: 'parquet', escapeFormulas: false, isTerminal: false }, signal)) {
        progress.report({ task: 'export', done: done += rows })
        await file.write(bytes)
      }
    })
    await file.commit()
  } catch (cause) {
    const { message } = toError(cause)
    if (!message.includes('as Parquet')) throw cause
    const advice = 'Write it as text, and view that file: hightable query "SELECT * FROM <table>" -o table.csv'
    throw new Error(`Could not copy the PostgreSQL table ${JSON.stringify(name)}. ${message}\n${advice}`, { cause })
  } finally {
    progress.stop()
    await file.close()
  }
  return { name: 'copy.parquet', address }
}
