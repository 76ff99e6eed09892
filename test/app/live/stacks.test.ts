import fc from 'fast-check'
import { expect, it } from 'vitest'
import { arrayDataFrame, computedDataFrame, filterDataFrame, liveDataFrame, sortableDataFrame } from 'hightable/dataframe'
import { locateKeys } from '../../../src/jobs/locateKeys.ts'
import { readRows } from '../../support/readRows.ts'

const HEADER = ['id', 'a', 'b']
const KEYS = 60
const collator = new Intl.Collator('en', { sensitivity: 'base' })
const a = fc.option(fc.nat(12), { freq: 8 })
const b = fc.constantFrom('x', 'X', 'é', 'e', 'y', '', null, 3, NaN, new Uint8Array([1]))
const record = fc.record({ id: fc.nat(KEYS), a, b })
const unique = (item, maxLength) => fc.uniqueArray(item, { selector: ({ id }) => id, maxLength, size: 'max' })

/** Each gives its view of a frame, and the same of an array. */
const LAYERS = {
  sortable: [frame => sortableDataFrame(frame), rows => rows],
  collated: [frame => sortableDataFrame(frame, { collator }), rows => rows],
  'a > 3': [frame => filterDataFrame(frame, { column: 'a', op: '>', value: 3 }), rows => rows.filter(row => row.a > 3)],
  'b is there': [frame => filterDataFrame(frame, { column: 'b', op: 'is not null' }), rows => rows.filter(row => (row.b ?? null) !== null)],
  'a turned': [
    frame => computedDataFrame(frame, { a: { from: ['a'], value: row => 12 - (row.a ?? 0) } }),
    rows => rows.map(row => ({ ...row, a: 12 - (row.a ?? 0) })),
  ],
  'a from b': [
    frame => computedDataFrame(frame, { a: { from: ['b', 'id'], value: row => String(row.b).length + row.id % 3 } }),
    rows => rows.map(row => ({ ...row, a: String(row.b).length + row.id % 3 })),
  ],
}

const change = fc.oneof(
  fc.record({ upsert: unique(fc.record({ id: fc.nat(KEYS), a, b }, { requiredKeys: ['id'] }), 6) }),
  fc.record({ remove: fc.array(fc.nat(KEYS), { maxLength: 5 }) }),
  fc.record({ replace: unique(record, 40) }),
  fc.record({ splices: fc.array(fc.tuple(fc.nat(40), record), { maxLength: 3 }) }),
)
const steps = fc.array(fc.record({ change, turns: fc.nat(60), looks: fc.boolean() }), { minLength: 1, maxLength: 10 })
const orders = fc.constantFrom(undefined, { column: 'a' }, { column: 'b' }, { column: 'b', direction: 'descending', thenBy: { column: 'a', direction: 'descending' } })

function apply(live, rows, { upsert, remove, replace, splices }) {
  if (upsert) {
    live.upsert(upsert.map(Object.freeze))
    return [...rows.map(row => ({ ...row, ...upsert.find(({ id }) => id === row.id) })), ...upsert.filter(({ id }) => !rows.some(row => row.id === id))]
  }
  if (remove) {
    live.remove(remove)
    return rows.filter(({ id }) => !remove.includes(id))
  }
  const next = replace ?? splices.reduce((list, [at, row]) => list.filter(({ id }) => id !== row.id).toSpliced(at, 0, row), rows)
  live.replace(Object.freeze(next.map(Object.freeze)))
  return next
}

it('keeps any stack of views equal to the same made of a plain array', async () => {
  const stacks = fc.array(fc.constantFrom(...Object.keys(LAYERS)), { maxLength: 4 })
  await fc.assert(fc.asyncProperty(unique(record, 40), stacks, orders, steps, async (first, names, orderBy, steps) => {
    let rows = first
    const live = liveDataFrame({ key: 'id', rows, header: HEADER })
    const view = names.reduce((frame, name) => LAYERS[name][0](frame), live)
    const fetchAll = () => view.fetch({ rowStart: 0, rowEnd: 100, orderBy })
    for (const [index, { change, turns, looks }] of steps.entries()) {
      const reading = looks || turns % 2 ? fetchAll() : undefined
      for (let turn = 0; turn < turns * 3; turn++) await undefined
      rows = apply(live, rows, change)
      const shown = Array.from({ length: view.numRows }, (_, row) => view.getCell({ row, column: 'id', orderBy })?.value)
      const modelled = names.reduce((list, name) => LAYERS[name][1](list), rows.map((row, rowNumber) => ({ ...row, rowNumber })))
      const fresh = sortableDataFrame(arrayDataFrame(modelled, { header: [...HEADER, 'rowNumber'] }), { collator: names.includes('collated') ? collator : undefined })
      const expected = await readRows(fresh, { orderBy })
      // What is readable is never stale, also before the view has caught up.
      expect(shown).toEqual(shown.map((id, row) => id === undefined ? id : expected[row]?.[0]))
      await reading
      if (!looks && index < steps.length - 1) continue
      const keys = Array.from({ length: KEYS + 1 }, (_, id) => id)
      expect(await locateKeys(view, keys, { orderBy })).toEqual(keys.map(key => expected.findIndex(([id]) => id === key)))
      await fetchAll()
      const found = await readRows(view, { orderBy })
      expect(found.map((cells, row) => [...cells, view.getRowNumber({ row, orderBy }).value])).toEqual(expected)
      expect([...await view.locateRows({ rowNumbers: expected.map(cells => cells[3]), orderBy })]).toEqual([...expected.keys()])
    }
  }), { numRuns: 300 })
})

it('stays right under a long feed that pushes all rows one way', async () => {
  const rows = Array.from({ length: 600 }, (_, id) => ({ id, a: id, b: 1 }))
  const live = liveDataFrame({ key: 'id', rows })
  const view = filterDataFrame(live, { column: 'b', op: '>', value: 0 })
  const orderBy = { column: 'a' }
  for (let turn = 1; turn < 120; turn++) {
    const changed = Array.from({ length: 9 }, (_, index) => (turn * 9 + index) * 37 % 600).concat(rows.length)
    live.upsert(changed.map(id => rows[id] = { id, a: -turn, b: (id + turn) % 4 }))
    await view.finish()
    expect((await readRows(view, { columns: ['id'], orderBy })).join()).toBe(rows.filter(row => row.b > 0).sort((x, y) => x.a - y.a).map(({ id }) => id).join())
  }
})

it('stays right through changes of thousands of rows, and finds thousands of keys', async () => {
  let rows = Array.from({ length: 40_000 }, (_, id) => ({ id, a: id * 7919 % 1009, b: id % 3 }))
  const live = liveDataFrame({ key: 'id', rows })
  const view = filterDataFrame(live, { column: 'b', op: '>', value: 0 })
  const orderBy = { column: 'a' }
  for (const every of [5000, 70, 19, 2]) {
    await view.fetch({ rowStart: 0, rowEnd: 1, orderBy })
    const gone = rows.filter((_, index) => index % (every * 4) === 1)
    for (const { id } of gone.slice(0, 2500)) live.remove([id])
    live.remove(gone.map(({ id }) => id))
    rows = rows.filter((_, index) => index % (every * 4) !== 1).map((row, index) => index % every ? row : { id: row.id, a: index % 997, b: 2 - row.b })
    live.upsert(rows.filter((_, index) => index % every === 0))
    const expected = rows.filter(row => row.b > 0).sort((x, y) => x.a - y.a).map(({ id }) => id)
    expect((await locateKeys(view, expected, { orderBy })).join()).toBe([...expected.keys()].join())
    expect((await readRows(view, { columns: ['id'], orderBy })).join()).toBe(expected.join())
  }
})
