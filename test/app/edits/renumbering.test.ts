import fc from 'fast-check'
import { editableDataFrame, filterDataFrame } from 'hightable/dataframe'
import { parquetDataFrame } from 'hightable/parquet'
import { expect, it } from 'vitest'
import { runSteps } from '../../../src/async/pause.ts'
import { movedList } from '../../../src/table/renumbering.ts'
import { duckFile, recordedFile } from '../../support/files.ts'
import { read, sortedBy } from './support.ts'

it('a list follows rows that come and go', async () => {
  const SIZE = 13_000
  const place = fc.oneof(fc.nat(SIZE - 10), fc.constantFrom(0, 4095, 4096, 4097, 8191, 8192))
  const places = fc.uniqueArray(place, { maxLength: 4 }).map(rows => Uint32Array.from(rows).sort())
  const list = Uint32Array.from({ length: SIZE }, (_, at) => at * 7919 % SIZE)
  await fc.assert(fc.asyncProperty(places, places, async (removed, inserted) => {
    const after = [...list.keys()].filter(row => !removed.includes(row))
    for (const place of inserted) after.splice(place, 0, -1)
    const positions = new Map(after.map((row, position) => [row, position]))
    expect((await runSteps(movedList(list, { removed, inserted }, SIZE), undefined)).join()).toBe([...list].flatMap(row => positions.get(row) ?? []).join())
  }), { seed: 1, numRuns: 40 })
})

it('acts that overtake fetches fail none of them, and leave the views right', async () => {
  const path = await duckFile('SELECT i::INT id, (i * 37 % 101)::INT score FROM range(600) t(i)')
  const orderBy = { column: 'score' }
  await fc.assert(fc.asyncProperty(fc.array(fc.tuple(fc.nat(3), fc.nat(590), fc.nat(150)), { minLength: 8, maxLength: 20 }), async acts => {
    const frame = editableDataFrame(await parquetDataFrame(recordedFile(path)))
    const filtered = filterDataFrame(frame, { column: 'score', op: '<', value: 50 })
    await Promise.all([read(frame, orderBy), read(filtered, orderBy)])
    const fetches = []
    for (const [kind, row, ticks] of acts) {
      const rowNumber = frame.getRowNumber({ row: row % frame.numRows }).value
      if (kind === 0) frame.edit([{ rowNumber, column: 'score', value: ticks }])
      else if (kind === 1) frame.removeRows({ rowNumbers: [rowNumber] })
      else if (kind === 2) frame.insert([{ id: 1000 + row, score: ticks }])
      else frame.undo()
      for (const view of [frame, filtered]) fetches.push(view.fetch({ rowStart: 0, rowEnd: 20, orderBy }))
      for (let tick = 0; tick < ticks * 2; tick++) await (tick === 200 ? new Promise(resolve => setTimeout(resolve)) : undefined)
    }
    await Promise.all(fetches)
    const rows = sortedBy(await read(frame), orderBy)
    expect(await read(frame, orderBy)).toEqual(rows)
    expect(await read(filtered, orderBy)).toEqual(rows.filter(({ score }) => score < 50))
  }), { seed: 1, numRuns: 20, endOnFailure: true })
})
