import { toError } from '../../../async/errors.js'
import { pause, runSteps } from '../../../async/pause.js'
import { valueBytes, type ColumnBatch } from '../../../columns/batch.js'
import { batchValue } from '../../../columns/batchValue.js'
import { StepMeter, type Steps } from '../../../columns/steps.js'
import { noColumnsError, type ExportChunk, type ExportedTable } from '../../../jobs/export.js'
import type { Slice } from '../../../table/table.js'
import { typeLayout } from './chooseLayout.js'
import { ColumnWriter } from './columnWriter.js'
import { FileWriter } from './fileWriter.js'
import type { Layout, Survey } from './form.js'

/** The `work` of one step, which takes a millisecond or so. */
const STEP_WORK = 8192
/** Between two reports of progress, where no row group ends. */
const REPORT_ROWS = 4096

function columnError(name: string, row: number, cause: unknown): TypeError {
  return new TypeError(`Column ${JSON.stringify(name)} cannot be written as Parquet, at row ${row} of the export. ${toError(cause).message}`, { cause })
}

function* surveyBatches(survey: Survey, batches: ColumnBatch[], name: string, firstRow: number): Steps {
  const meter = new StepMeter()
  let row = firstRow
  for (const batch of batches) {
    for (let index = 0; index < batch.length; index++, row++) {
      const value = survey.seeSlot ? undefined : batchValue(batch, index)
      try {
        if (survey.seeSlot) survey.seeSlot(batch, index)
        else survey.see(value)
      } catch (cause) {
        throw columnError(name, row, cause)
      }
      // An object costs far more than text of its size.
      if (meter.spend(valueBytes(value) * (typeof value === 'object' ? 16 : 1))) yield
    }
  }
}

/** Reads the columns whose types do not settle how they are stored, and no others. */
async function surveyLayouts(table: ExportedTable, signal: AbortSignal | undefined): Promise<Layout[]> {
  const columns = table.columns.map(({ name, type }) => ({ name, survey: typeLayout(type) }))
  const open = columns.filter(({ survey }) => survey.isOpen)
  let row = 0
  for await (const slice of open.length > 0 ? table.read(open.map(({ name }) => name)) : []) {
    for (const [index, { name, survey }] of open.entries()) {
      await pause(signal)
      await runSteps(surveyBatches(survey, slice.columns[index], name, row), signal)
    }
    row += slice.rowEnd - slice.rowStart
  }
  return columns.map(({ survey }) => survey.layout())
}

/** Gives a function that adds the next rows of a slice to the file: `count` of them, or fewer if the row group is then full. */
function sliceFeeder(slice: Slice, columns: { name: string, writer: ColumnWriter }[], file: FileWriter): (count: number) => Steps {
  const cursors = columns.map((column, at) => ({ ...column, batches: slice.columns[at], batch: 0, index: 0 }))
  const { load } = file
  return function* (count) {
    for (const end = file.rows + count; file.rows < end && !file.isGroupFull; file.rows++) {
      for (const cursor of cursors) {
        for (; cursor.index === cursor.batches[cursor.batch].length; cursor.index = 0) cursor.batch++
        try {
          cursor.writer.add(cursor.batches[cursor.batch], cursor.index++)
        } catch (cause) {
          throw columnError(cursor.name, file.rows, cause)
        }
        if (load.work < STEP_WORK) continue
        load.work = 0
        yield
      }
    }
  }
}

async function* endRowGroup(file: FileWriter, signal: AbortSignal | undefined): AsyncGenerator<ExportChunk> {
  for (const bytes of file.endRowGroup()) {
    if (bytes) yield { bytes, rows: 0 }
    await pause(signal)
  }
}

/** A table as one Parquet file. It holds one row group at a time, and works in steps of a few milliseconds. */
export async function* writeParquet(table: ExportedTable, signal: AbortSignal | undefined): AsyncGenerator<ExportChunk> {
  const names = table.columns.map(({ name }) => name)
  if (names.length === 0) throw noColumnsError()
  // Progress begins before a survey, which may take long.
  yield { bytes: new Uint8Array(), rows: 0 }
  const layouts = await surveyLayouts(table, signal)
  const columns = names.map((name, index) => ({ name, writer: new ColumnWriter(name, layouts[index]) }))
  const file = new FileWriter(columns.map(({ writer }) => writer))
  for await (const slice of table.read(names)) {
    const feed = sliceFeeder(slice, columns, file)
    for (const end = file.rows + slice.rowEnd - slice.rowStart; file.rows < end;) {
      const start = file.rows
      await runSteps(feed(Math.min(end - start, REPORT_ROWS)), signal)
      yield { bytes: new Uint8Array(), rows: file.rows - start }
      if (file.isGroupFull) yield* endRowGroup(file, signal)
    }
  }
  yield* endRowGroup(file, signal)
  yield { bytes: file.footer(), rows: 0 }
}
