// Random acts on an editable frame, and on a plain array.
import fc from 'fast-check'
import { arrayDataFrame, editableDataFrame, exportDataFrame, filterDataFrame, findCell, liveDataFrame, pagedDataFrame, profileColumn, sortableDataFrame } from 'hightable/dataframe'
import { parquetDataFrame } from 'hightable/parquet'
import { sqlDataFrame } from 'hightable/sql'
import { expect, it } from 'vitest'
import { duckFile, recordedFile } from '../../support/files.ts'
import { read, sortedBy } from './support.ts'

const SIZE = 60
const WORDS = ['fig', 'plum', 'kiwi', null]
const recordOf = id => ({ id, score: id * 7 % 11, word: WORDS[id % 4] })
const RECORDS = Array.from({ length: SIZE }, (_, id) => recordOf(id))
const file = duckFile(`SELECT i::INT id, (i * 7 % 11)::INT score, ['fig', 'plum', 'kiwi', NULL][i % 4 + 1] word FROM range(${SIZE}) t(i)`)
const paged = options => pagedDataFrame({
  header: ['id', 'score', 'word'],
  numRows: SIZE,
  pageSize: 16,
  multiSort: true,
  fetchPage: ({ rowStart, rowEnd, orderBy, filter }) => {
    const rows = sortedBy(RECORDS.filter(row => !filter || passes(row)), orderBy)
    return { rows: rows.slice(rowStart, rowEnd), total: rows.length }
  },
  ...options,
})
const FILTER = { column: 'score', op: '>', value: 4 }
const passes = ({ score }) => score !== null && score > 4
const ORDERS = [undefined, { column: 'score', direction: 'descending' }, { column: 'word', thenBy: { column: 'score' } }]

const SOURCES = {
  'an array': () => sortableDataFrame(arrayDataFrame(RECORDS)),
  'a Parquet file': async () => parquetDataFrame(recordedFile(await file)),
  'a filtered file': async () => {
    const source = filterDataFrame(await parquetDataFrame(recordedFile(await file)), { column: 'word', op: '!=', value: 'fig' })
    await source.finish()
    return source
  },
  'an editable frame': () => editableDataFrame(sortableDataFrame(arrayDataFrame(RECORDS))),
  pages: () => paged({ rowNumberOf: ({ id }) => id }),
  'keyed pages that a server sorts and filters': () => paged({ key: 'id', filterable: true }),
  'a live frame': () => liveDataFrame({ key: 'id', rows: RECORDS }),
}

const pick = fc.nat(1000)
const act = fc.record({
  kind: fc.constantFrom('edit', 'edit', 'edit', 'insert', 'remove', 'remove', 'column', 'undo', 'undo', 'redo', 'revert', 'source', 'source'),
  picks: fc.array(pick, { minLength: 1, maxLength: 3 }),
  looks: fc.boolean(),
})

/** The changes are by id, so that they outlast a source that changes. A state is never changed in place. */
class Model {
  done = [{ cells: new Map(), removed: new Set(), inserted: [], columns: [] }]
  undone = []
  offset = 0
  constructor(source) { this.source = source }
  get state() { return this.done.at(-1) }

  step(change) {
    const next = structuredClone(this.state)
    change(next)
    const text = state => JSON.stringify([[...state.cells].sort(), [...state.removed], state.inserted, state.columns])
    if (text(next) === text(this.state)) return
    this.done.push(next)
    this.undone = []
  }

  rows(isLive) {
    const { cells, removed, inserted, columns } = this.state
    const numbered = this.source.map((record, at) => ({ ...record, rowNumber: isLive ? at : record.id }))
    const all = [...numbered, ...inserted.map(({ offset, record }) => ({ ...record, rowNumber: (isLive ? this.source.length : SIZE) + offset }))]
    return all.filter(({ id }) => !removed.has(id)).map(row => {
      for (const name of ['score', 'word', ...columns]) row[name] = cells.has(`${row.id} ${name}`) ? cells.get(`${row.id} ${name}`) : row[name] ?? null
      return row
    })
  }
}

function apply(frame, source, model, { kind, picks }) {
  const rows = model.rows('upsert' in source)
  const chosen = rows.length > 0 ? [...new Set(picks.map(at => rows[at % rows.length]))] : []
  if (kind === 'edit') {
    const columns = frame.header.slice(1)
    const edits = chosen.map((row, at) => {
      const column = columns[picks[at] % columns.length]
      return { row, column, value: column === 'score' ? picks[at] % 13 || null : WORDS[picks[at] % 7 % 4] }
    })
    frame.edit(edits.map(({ row, column, value }, at) =>
      ({ rowNumber: row.rowNumber, key: picks[at] % 2 ? row.id : undefined, column, value, previous: row[column] })))
    model.step(({ cells, inserted }) => {
      for (const { row, column, value } of edits) {
        const own = inserted.find(({ record }) => record.id === row.id)?.record
        if (own) own[column] = value
        else if (value === (model.source.find(({ id }) => id === row.id)[column] ?? null)) cells.delete(`${row.id} ${column}`)
        else cells.set(`${row.id} ${column}`, value)
        if (own && value === null && row[column] === null && !['score', 'word'].includes(column)) Reflect.deleteProperty(own, column)
      }
    })
  } else if (kind === 'insert') {
    const added = picks.map(() => ({ offset: model.offset, record: recordOf(1000 + model.offset++) }))
    frame.insert(added.map(({ record }) => record))
    model.step(({ inserted }) => inserted.push(...added))
  } else if (kind === 'remove') {
    frame.removeRows({ rowNumbers: chosen.map(({ rowNumber }) => rowNumber) })
    model.step(state => {
      for (const { id } of chosen) if (id < 1000) state.removed.add(id)
      state.inserted = state.inserted.filter(({ record }) => !chosen.some(({ id }) => id === record.id))
    })
  } else if (kind === 'column') {
    const name = `label${frame.header.length}`
    frame.addColumn(name, { kind: 'string' })
    model.step(({ columns }) => columns.push(name))
  } else if (kind === 'revert') {
    frame.revert()
    model.step(state => Object.assign(state, structuredClone(model.done[0])))
  } else if (kind === 'undo' || kind === 'redo') {
    frame[kind]()
    if (kind === 'undo' && model.done.length > 1) model.undone.push(model.done.pop())
    if (kind === 'redo' && model.undone.length > 0) model.done.push(model.undone.pop())
  } else if ('upsert' in source) {
    const ids = picks.map(at => at % (SIZE + 5))
    const rest = model.source.filter(({ id }) => !ids.includes(id))
    const given = [...new Set(ids)].map(recordOf)
    if (picks[0] % 3 === 0) source.remove(ids)
    else if (picks[0] % 3 === 1) source.replace([...given, ...rest])
    else source.upsert(given)
    model.source = [rest, [...given, ...rest], [...model.source, ...given.filter(({ id }) => !model.source.some(row => row.id === id))]][picks[0] % 3]
  } else {
    source.invalidate()
  }
}

it.each(Object.keys(SOURCES))('an editable frame over %s is like an array', async name => {
  await fc.assert(fc.asyncProperty(fc.array(act, { minLength: 1, maxLength: 14, size: 'max' }), async acts => {
    const source = await SOURCES[name]()
    const model = new Model(RECORDS.filter(({ word }) => name !== 'a filtered file' || word && word !== 'fig'))
    const frame = editableDataFrame(source)
    const filtered = filterDataFrame(frame, FILTER)
    // A server that gives no row numbers has its sorted rows numbered as they are shown.
    const plain = rows => name.startsWith('keyed') ? rows.map(row => ({ ...row, rowNumber: 0 })) : rows
    async function compare() {
      const rows = model.rows('upsert' in source)
      for (const orderBy of ORDERS) {
        expect(plain(await read(frame, orderBy))).toEqual(plain(sortedBy(rows, orderBy)))
        expect(plain(await read(filtered, orderBy))).toEqual(plain(sortedBy(rows.filter(passes), orderBy)))
      }
      expect([...await frame.locateRows({ rowNumbers: rows.map(({ rowNumber }) => rowNumber) })]).toEqual([...rows.keys()])
      return rows
    }
    for (const next of acts) {
      apply(frame, source, model, next)
      if (next.kind === 'source') await source.finish?.()
      expect([frame.canUndo, frame.canRedo]).toEqual([model.done.length > 1, model.undone.length > 0])
      if (next.looks) await compare()
    }
    const rows = await compare()
    expect(await read(frame)).toEqual(rows)
    const values = rows.map(row => Object.fromEntries(frame.header.map(name => [name, row[name]])))
    const lines = await new Response(exportDataFrame(frame, { format: 'jsonl', orderBy: ORDERS[1] })).text()
    expect(lines.split('\n').slice(0, -1).map(line => JSON.parse(line))).toEqual(sortedBy(values, ORDERS[1]))
    expect((await profileColumn(frame, 'word')).nulls).toBe(rows.filter(({ word }) => word === null).length)
    expect((await findCell(frame, { text: 'kiw', columns: ['word'], orderBy: ORDERS[1] }))?.row ?? -1).toBe(sortedBy(rows, ORDERS[1]).findIndex(({ word }) => word === 'kiwi'))
    const query = await sqlDataFrame({ query: 'SELECT id + 0 AS id FROM t WHERE score > 4', tables: { t: frame } })
    expect((await read(query)).map(({ id }) => Number(id))).toEqual(rows.filter(passes).map(({ id }) => id))
    const restored = editableDataFrame(source, { changes: JSON.parse(JSON.stringify(frame.changes())) })
    expect(await read(restored)).toEqual(rows)
    expect(restored.changes()).toEqual(frame.changes())
    for (const open of [restored, query, filtered, frame, source]) open.close?.()
  }), { seed: Number(process.env.EDITS_SEED ?? 1), numRuns: Number(process.env.EDITS ?? 25) })
})
