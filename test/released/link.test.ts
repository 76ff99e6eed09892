import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { browserPages, firstColumn, folderWith, startCommand } from './support.ts'

const TRIPS = `name,city,fare,id,at,utc,day,paid
a,Oslo,10.5,9007199254740992,2024-01-01 00:00:00,2024-01-01T00:00:00Z,2024-01-01,true
b,Lyon,30,9007199254740993,2024-01-15 00:00:00,2024-01-15T00:00:00Z,2024-01-15,false
c,Oslo,20,9007199254740994,2024-01-15 12:30:00.000001,2024-01-15T23:30:00Z,2024-01-15,true
d,,5,9007199254740995,2024-01-31 00:00:00,2024-01-31T00:00:00Z,2024-01-31,false
e,Graz,20,9007199254740996,2024-01-31 18:00:00,2024-01-31T18:00:00Z,2024-01-31,true
f,Oslo,,9007199254740997,,,,
`
const MIXED = '{"name":"p","any":5}\n{"name":"q","any":"5"}\n{"name":"r","any":"five"}\n{"name":"s","any":[5]}\n'

const cwd = folderWith({ 'trips.csv': TRIPS, 'My mixed.jsonl': MIXED })
const newPage = browserPages()
let viewer, address

beforeAll(async () => {
  viewer = startCommand(['view', 'trips.csv', 'My mixed.jsonl', '--no-open'], { cwd })
  address = new URL(await viewer.address()).origin
})
afterAll(() => viewer?.stop())

async function follow(fragment) {
  // A link means the same in every time zone.
  const page = await newPage({ timezoneId: 'Pacific/Auckland' })
  await page.goto(`${address}/?url=tables%2Ftrips.csv&url=tables%2FMy%2520mixed.jsonl${fragment}`)
  return page
}

const open = view => follow(`#${new URLSearchParams({ view: JSON.stringify({ version: 1, ...view }) })}`)
const expectRows = (page, names) => expect.poll(() => firstColumn(page)).toEqual([...names])

describe('a link of version 1', () => {
  it('with no view opens its first table', async () => {
    await expectRows(await follow(''), 'abcdef')
  })

  it('opens as the docs wrote it, with no escapes', async () => {
    await expectRows(await follow('#view={"version":1,"tab":0,"orderBy":{"column":"fare","direction":"descending"},"filters":[{"column":"city","op":"=","values":["Oslo"]}]}'), 'caf')
  })

  it('keeps its order, with directions and tie-breakers', async () => {
    await expectRows(await open({ orderBy: { column: 'fare', thenBy: { column: 'name', direction: 'descending' } } }), 'daecbf')
  })

  it('keeps all its filters', async () => {
    await expectRows(await open({ filters: [{ column: 'city', op: '=', values: ['Oslo'] }, { column: 'fare', op: '>', values: ['11'] }] }), 'c')
  })

  it.each([
    ['city', '!=', ['Oslo'], 'be'],
    ['city', 'contains', ['O'], 'abcf'],
    ['city', 'is null', [], 'd'],
    ['fare', 'is not null', [], 'abcde'],
    ['fare', '<', ['20'], 'ad'],
    ['fare', '>=', ['20'], 'bce'],
    ['fare', 'between', ['10.5', '20'], 'ace'],
    ['fare', 'range', ['5', '20'], 'ad'],
    ['id', '=', ['9007199254740993'], 'b'],
    ['paid', '=', ['false'], 'bd'],
    ['day', 'between', ['2024-01-15', '2024-01-31'], 'bcde'],
    // Beside a timestamp, a date is its midnight and not the whole day.
    ['at', '=', ['2024-01-15'], 'b'],
    ['at', '!=', ['2024-01-15'], 'acde'],
    ['at', '<=', ['2024-01-15'], 'ab'],
    ['at', '>', ['2024-01-15'], 'cde'],
    ['at', 'between', ['2024-01-01', '2024-01-31'], 'abcd'],
    ['at', 'range', ['2024-01-15', '2024-01-31'], 'bc'],
    ['at', '=', ['2024-01-15 12:30:00.000001'], 'c'],
    ['utc', 'between', ['2024-01-15', '2024-01-31'], 'bcd'],
    ['utc', '=', ['2024-01-15T23:30:00Z'], 'c'],
  ])('keeps the meaning of %s %s %j', async (column, op, values, names) => {
    await expectRows(await open({ filters: [{ column, op, values }] }), names)
  })

  it('keeps its tab, where a text stands for every value that shows as it', async () => {
    await expectRows(await open({ tab: 1, filters: [{ column: 'any', op: '=', values: ['5'] }] }), 'pq')
  })

  it('shows its query, and once that is run, the result in its order and under its filters', async () => {
    const sql = 'SELECT name, fare FROM trips WHERE paid UNION ALL SELECT name, 15 FROM my_mixed WHERE name = \'p\''
    const page = await open({ tab: 'sql', sql, orderBy: { column: 'name', direction: 'descending' }, filters: [{ column: 'fare', op: '>', values: ['11'] }] })
    // A text area stands in until the editor has loaded.
    const editor = page.locator('[role=textbox][contenteditable=true]').filter({ hasText: sql })
    await editor.waitFor()
    expect(await firstColumn(page)).toEqual([])
    // The tables open while the editor loads, and a run that comes before them finds none.
    await expect.poll(async () => {
      await editor.press('ControlOrMeta+Enter')
      return page.getByRole('gridcell').first().waitFor({ timeout: 5000 }).then(() => true, () => false)
    }).toBe(true)
    await expectRows(page, 'pec')
  })

  it('opens a table while it also holds a query and an engine', async () => {
    await expectRows(await open({ sql: 'SELECT 1', engine: 'duckdb', filters: [{ column: 'city', op: '=', values: ['Graz'] }] }), 'e')
  })

  it.each(['start', 'file'])('whose tab is "%s" still opens its tables', async tab => {
    const page = await open({ tab })
    await page.getByText('My mixed.jsonl').first().waitFor()
    expect(await firstColumn(page)).toEqual([])
  })
})
