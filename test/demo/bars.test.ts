import { filterDataFrame, profileColumn } from 'hightable/dataframe'
import { parquetDataFrame } from 'hightable/parquet'
import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { histogramBars, valueBars } from '../../demo/table/bars.ts'
import { toFilter } from '../../demo/workspace/filters.ts'
import { duckFile } from '../support/files.ts'

const COLUMNS = {
  small: 'i % 7 - 3',
  single: '(i % 101 / 100 - 0.3)::FLOAT',
  double: 'CASE i WHEN 1 THEN \'nan\'::DOUBLE WHEN 2 THEN \'-inf\'::DOUBLE ELSE i / 10 END',
  money: '(i * 37 % 1000 / 100)::DECIMAL(9, 2)',
  day: 'DATE \'1969-06-01\' + i::INT',
  micros: 'TIMESTAMP \'2024-01-01\' + to_microseconds(i * 1201)',
  instant: 'TIMESTAMPTZ \'1969-12-31 23:59:59+00\' + to_microseconds(i * 7001)',
  clock: 'TIME \'10:00:00\' + to_microseconds(i * 1201)',
  text: '[\'\', \' \', \'a\', \'5\'][i % 4 + 1]',
  list: '[i % 3, 1]',
}
const path = await duckFile(`SELECT ${Object.entries(COLUMNS).map(([name, sql]) => `${sql} AS "${name}"`)} FROM range(1000) t(i)`)
const frame = await parquetDataFrame(readFileSync(path))

it.each(Object.keys(COLUMNS))('each bar of the %s column filters to the rows that it counts', async column => {
  const profile = await profileColumn(frame, column)
  const bars = (profile.histogram ? histogramBars : valueBars)(column, frame.columnTypes[column], profile)
  const matched = []
  for (const { filter } of bars) {
    const view = filterDataFrame(frame, toFilter([filter], frame))
    await view.finish()
    matched.push(view.numRows)
  }
  expect(bars.length).toBeGreaterThan(2)
  expect(matched).toEqual(bars.map(({ count, isEstimate }) => isEstimate ? 'an estimate' : count))
})

it('offers no filter for values that look alike, or for one too long for an address', () => {
  const topValues = [1, '1', 'x'.repeat(5000)].map(value => ({ value, count: 1 }))
  expect(valueBars('a', { kind: 'json' }, { topValues }).map(({ text, filter }) => [text.slice(0, 3), filter])).toEqual(['1', '"1"', 'xxx'].map(text => [text, undefined]))
})
