import { CompletionContext } from '@codemirror/autocomplete'
import { EditorState } from '@codemirror/state'
import fc from 'fast-check'
import { sqlDataFrame } from 'hightable/sql'
import { KEYWORDS } from 'squirreling/src/validation/keywords.js'
import { describe, expect, it } from 'vitest'
import { completeSql } from '../../src/workbench/editor/completion.ts'
import { workbenchLabels } from '../../src/workbench/labels.ts'
import { sqlName } from '../../src/workbench/text/names.ts'
import { tableReferences } from '../../src/workbench/text/tableReferences.ts'
import { tokenize } from '../../src/workbench/text/tokens.ts'

describe('the tables of a query', () => {
  it.each([
    ['SELECT a, b FROM t, u AS v JOIN w x ON f(a, b), y WHERE c IN (1, 2) ORDER BY a, b', ['t', 'u', 'w', 'y']],
    ['SELECT * FROM \'a b.csv\' JOIN "x""y" USING (id, k)', ['a b.csv', 'x"y']],
    ['SELECT (SELECT 1 FROM inner_t), z FROM (SELECT a, b FROM t) s, public.u', ['inner_t', 't', 'public.u']],
    ['SELECT EXTRACT(YEAR FROM d), a IS DISTINCT FROM b, \'FROM s\', t.from x /* FROM c */ FROM t -- JOIN d', ['t']],
    ['FROM (a JOIN b ON true), range(3), LATERAL (SELECT 1)', ['a', 'b']],
    ['SUMMARIZE t; DESCRIBE SELECT 1 FROM u; DESCRIBE FROM v', ['t', 'u', 'v']],
    ['SELECT * FROM städte, sample', ['städte', 'sample']],
    ['SELECT * FROM t.', []],
  ])('%s', (sql, paths) => {
    expect(tableReferences(tokenize(sql).filter(token => token.kind !== 'comment')).map(({ path }) => path)).toEqual(paths)
  })
})

describe('a quoted name', () => {
  it('reads back as itself', () => {
    fc.assert(fc.property(fc.string({ unit: fc.constantFrom(...'aZ1_ "\'`.-\né') }), name => {
      expect(tokenize(sqlName(name)).map(token => token.text)).toEqual([name])
    }))
  })

  it('is what each of squirreling\'s keywords needs', async () => {
    const names = [...KEYWORDS].map(word => word.toLowerCase())
    const row = Object.fromEntries(names.map(name => [name, 1]))
    const frame = await sqlDataFrame({ query: `SELECT ${names.map(sqlName).join(', ')} FROM t`, tables: { t: [row] } })
    expect(frame.header).toEqual(names)
    frame.close()
  })
})

describe('completion at |', () => {
  const catalog = { tables: new Map([['orders', ['id', 'Unit price', 'group']], ['a.csv', ['id', 'city']]]), functions: ['embed'] }

  function complete(marked, explicit = false) {
    const state = EditorState.create({ doc: marked.replace('|', '') })
    return { state, result: completeSql(new CompletionContext(state, marked.indexOf('|'), explicit), catalog) }
  }

  it.each([
    ['SELECT * FROM o|', ['a.csv', 'orders']],
    ['WITH big (n) AS (SELECT 1) SELECT * FROM orders JOIN \'|\'', ['a.csv', 'big', 'orders']],
    ['SELECT o.| FROM ORDERS o, \'a.csv\'', ['Unit price', 'group', 'id']],
    ['SELECT "|" FROM a.csv AS a', ['a', 'city', 'id']],
    ['SELECT "|', ['Unit price', 'city', 'group', 'id']],
    ['SELECT nobody.|', []],
  ])('%s offers only what fits', (marked, labels) => {
    expect(complete(marked).result.options.map(({ label }) => label).sort()).toEqual(labels)
  })

  it('offers keywords and functions in an expression', () => {
    expect(complete('SELECT |', true).result.options.map(({ label }) => label)).toEqual(expect.arrayContaining(['city', 'FROM', 'COUNT', 'embed']))
  })

  it.each(['SELECT |', 'SELECT \'i|\'', 'SELECT 1 -- i|', 'SELECT /* i| */', 'SELECT 1|', 'SELECT 1.|', 'SELECT "id"|'])('%s offers nothing', marked => {
    expect(complete(marked).result?.options ?? []).toEqual([])
  })

  it.each([
    ['SELECT i|x, 1', 'id', 'SELECT id, 1'],
    ['SELECT un| FROM orders', 'Unit price', 'SELECT "Unit price" FROM orders'],
    ['SELECT orders.g|', 'group', 'SELECT orders."group"'],
    ['SELECT "Un|xx" FROM orders', 'Unit price', 'SELECT "Unit price" FROM orders'],
    ['SELECT "Un| FROM orders', 'Unit price', 'SELECT "Unit price" FROM orders'],
    ['FROM \'a|\'', 'a.csv', 'FROM \'a.csv\''],
  ])('%s takes %s', (marked, label, text) => {
    const { state, result } = complete(marked)
    const option = result.options.find(option => option.label === label)
    let after
    option.apply({ dispatch: change => after = state.update(change).state }, option, result.from, marked.indexOf('|'))
    expect(after.doc.toString()).toBe(text)
  })
})

it.each([[0.2, '0 ms'], [999.6, '1.0 s'], [59_940, '59.9 s'], [59_960, '1 min 0 s'], [125_000, '2 min 5 s']])('%d ms reads %s', (milliseconds, text) => {
  expect(workbenchLabels({ duration: undefined }).duration(milliseconds)).toBe(text)
})
