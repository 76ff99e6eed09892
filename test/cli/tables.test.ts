import { copyFileSync, mkdirSync, readFileSync, symlinkSync, utimesSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { gzipSync } from 'node:zlib'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { fileServer } from '../../scripts/fileServer.ts'
import { OPEN_ACCESS } from '../../src/cli/access/access.ts'
import { fileBuffer } from '../../src/cli/access/localFiles.ts'
import { requestUrl } from '../../src/cli/access/requests.ts'
import { describeTable, runQuery } from '../../src/cli/tables/queries.ts'
import { duckFile } from '../support/files.ts'
import { builtCommand } from './command.ts'
import { contextOf, recordingAccess, rowsOf } from './tables.ts'

const hightable = builtCommand()
const query = sql => hightable.run(['query', sql])
const inFolder = name => join(hightable.folder, name)
let server

async function writeParquet(name, sql) {
  mkdirSync(dirname(inFolder(name)), { recursive: true })
  copyFileSync(await duckFile(sql), inFolder(name))
}

beforeAll(async () => {
  hightable.write('zones.csv', 'id,zone\n1,Airport\n2,Harbour\n')
  hightable.write('my data/it\'s.JSONL.gz', gzipSync('{"a":1}\n'))
  hightable.write('notes', 'a,b\n1,2\n')
  await writeParquet('trips/year=2024/part-10.parquet', 'SELECT 2 AS id, 10 AS fare')
  await writeParquet('trips/year=2024/part-2.parquet', 'SELECT 1 AS id, 2 AS fare')
  await writeParquet('trips/year=2025/part-0.parquet', 'SELECT 1 AS id, 30 AS fare')
  for (const name of ['_SUCCESS', '.part-0.parquet', '_temporary/part-1.parquet', 'readme.txt']) hightable.write(`trips/${name}`, 'not a part')
  symlinkSync(inFolder('trips'), inFolder('trips/year=2025/loop'))
  await writeParquet('delta/part-0.parquet', 'SELECT 1 AS id')
  hightable.write('delta/_delta_log/0.json', '{}')
  await writeParquet('damaged/a.parquet', 'SELECT 1 AS id')
  hightable.write('damaged/b.parquet', 'PAR1 and no more')
  await writeParquet('big.parquet', 'SELECT i AS id, md5(i::TEXT) AS text FROM range(500000) t(i)')
  server = await fileServer([hightable.folder], (request, response) => {
    const to = new URL(request.url, 'http://localhost').searchParams.get('to')
    if (to !== null) response.writeHead(302, { location: to || request.url }).end()
    else if (request.url.startsWith('/notes/')) response.writeHead(404).end()
    return response.writableEnded
  })
})

afterAll(() => server.close())

describe('a name', () => {
  it('is a file by its extension, however it is written', async () => {
    for (const name of ['"zones.csv"', '\'./zones.csv\'', 'zones.csv', `'${pathToFileURL(inFolder('zones.csv'))}'`]) {
      expect((await query(`SELECT zone FROM ${name} WHERE id = 2`)).stdout).toBe('zone\nHarbour\n')
    }
    expect((await query('FROM "my data/it\'s.JSONL.gz"')).stdout).toBe('a\n1\n')
  })

  it('is the Parquet parts of a folder, each once, in order, with the values of its Hive folders', async () => {
    expect(await query('FROM trips')).toMatchObject({ stdout: 'id,fare,year\n1,2,2024\n2,10,2024\n1,30,2025\n', stderr: '' })
  })

  it('may be a folder of more parts than a process may open', async () => {
    const part = readFileSync(inFolder('damaged/a.parquet'))
    for (let index = 0; index < 400; index++) hightable.write(`many/${index}.parquet`, part)
    const program = ['sh', '-c', 'ulimit -n 128; exec "$@"', 'sh', process.execPath, hightable.main]
    expect((await hightable.run(['query', 'SELECT sum(id) AS n FROM many'], { program })).stdout).toBe('n\n400\n')
  })

  it('is a URL, which is read by ranges', async () => {
    server.served.length = 0
    expect((await query(`SELECT id FROM '${server.url}big.parquet?signature=1' WHERE id = 499999`)).stdout).toBe('id\n499999\n')
    expect(server.served.reduce((bytes, { start, end }) => bytes + end - start, 0)).toBeLessThan(readFileSync(inFolder('big.parquet')).length / 10)
  })

  it('may be a URL with no extension, whose content tells the format', async () => {
    expect((await query(`FROM '${server.url}notes'`)).stdout).toBe('a,b\n1,2\n')
  })

  it('joins with any other', async () => {
    const { stdout } = await query(`SELECT zone, sum(fare) AS fares FROM trips t, '${server.url}zones.csv' z WHERE t.id = z.id GROUP BY zone ORDER BY zone`)
    expect(stdout).toBe('zone,fares\nAirport,32\nHarbour,10\n')
  })

  it.each([
    ['users', 'There is no file or folder "users". A file is named with its extension. For a PostgreSQL table, set DATABASE_URL.'],
    ['~/trips.csv', 'A ~ is not expanded'],
    ['trips/*.parquet', 'Patterns are not expanded'],
    ['./notes', 'has to end in .parquet'],
    ['my data', 'has neither Parquet files nor Iceberg metadata'],
    ['delta', 'is a Delta Lake table'],
    ['damaged', 'damaged/b.parquet'],
    ['ftp://127.0.0.1/a.csv', 'A ftp: URL cannot be read'],
    ['SERVER/gone.csv?secret=1', 'there is no such file'],
    ['SERVER/gone', 'has no metadata/version-hint.text'],
    ['SERVER/a.csv?to=', 'redirects more than 20 times'],
    ['SERVER/a.csv?to=file:///a.csv', 'A file: URL cannot be read'],
  ])('%s is refused with its cause', async (name, message) => {
    const failed = await query(`FROM '${name.replace('SERVER/', server.url)}'`)
    expect(failed).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(message) })
    expect(failed.stderr).not.toContain('secret')
  })

  it.each([
    ['s3://bucket/a b/k=%20#.parquet', 'https://bucket.s3.amazonaws.com/a%20b/k%3D%2520%23.parquet'],
    ['s3a://my.bucket/a', 'https://s3.amazonaws.com/my.bucket/a'],
  ])('%s stands for %s', (address, url) => {
    expect(requestUrl(address).href).toBe(url)
  })

  it('does not mix two versions of a file', async () => {
    const path = hightable.write('changing.csv', 'a\n1\n')
    const file = await fileBuffer('changing.csv', path)
    utimesSync(hightable.write('changing.csv', 'a\n2\n'), 1, 1)
    await expect(file.slice(0, 4)).rejects.toThrow('"changing.csv" changed while it was being read.')
  })
})

describe('an Access', () => {
  it('is asked for each part of a folder', async () => {
    const access = recordingAccess(name => name.endsWith('part-10.parquet'))
    await expect(rowsOf(`FROM '${inFolder('trips')}'`, { access })).rejects.toThrow('Refused')
    expect(access.asked).toContain(inFolder('trips/year=2024/part-2.parquet'))
  })

  it('is asked for each hop, and a refusal sends nothing and is not tried again', async () => {
    const url = `${server.url}first.csv?to=${encodeURIComponent('/second.csv?to=/zones.csv')}`
    expect(await rowsOf(`SELECT count(*) FROM '${url}'`)).toEqual([[2]])
    server.served.length = 0
    const access = recordingAccess(name => name === `${server.url}zones.csv`)
    await expect(rowsOf(`FROM '${url}'`, { access })).rejects.toThrow('redirects elsewhere. Refused')
    expect([access.asked.map(name => new URL(name).pathname), server.served]).toEqual([['/first.csv', '/first.csv', '/second.csv', '/zones.csv'], []])
  })
})

describe('a signal', () => {
  it.each([
    'SELECT sum(a.id + b.id) FROM big a, big b',
    'SELECT count(*) FROM big a LEFT JOIN big b ON a.id + b.id < 0',
    'SELECT id FROM big a WHERE EXISTS (SELECT 1 FROM big b WHERE a.id + b.id < 0)',
    'SELECT * FROM big ORDER BY text',
  ])('stops %s', async sql => {
    const controller = new AbortController()
    const options = { signal: controller.signal, onProgress: () => controller.abort() }
    await expect(rowsOf(`WITH big AS (FROM '${inFolder('big.parquet')}') ${sql}`, options)).rejects.toMatchObject({ name: 'AbortError' })
  })

  it('stops a wait for a server, and drops its connection', async () => {
    const controller = new AbortController()
    let isDropped = false
    const silent = await fileServer([], (_, response) => {
      response.on('close', () => { isDropped = true })
      controller.abort()
      return true
    })
    onTestFinished(silent.close)
    await expect(rowsOf(`FROM '${silent.url}a.csv'`, { signal: controller.signal })).rejects.toMatchObject({ name: 'AbortError' })
    await expect.poll(() => isDropped).toBe(true)
  })

  it('that has aborted lets nothing start', async () => {
    const options = { access: OPEN_ACCESS, signal: AbortSignal.abort() }
    await expect(runQuery('SELECT 1', options, async () => 1)).rejects.toMatchObject({ name: 'AbortError' })
  })
})

describe('a description', () => {
  it('counts the rows of Parquet', async () => {
    const { columns, ...rest } = await describeTable(inFolder('trips'), contextOf())
    expect(rest).toEqual({ kind: 'folder', source: 'folder of 3 Parquet files', numRows: 3 })
    expect(columns.map(({ name, type }) => [name, type.bits])).toEqual([['id', 32], ['fare', 32], ['year', 64]])
  })

  it('reads only the start of a long text file', async () => {
    hightable.write('long.csv', `a,b\n${'1,some text\n'.repeat(2_000_000)}`)
    server.served.length = 0
    expect(await describeTable(`${server.url}long.csv`, contextOf())).toMatchObject({ source: 'csv file', numRows: undefined })
    expect(Math.max(...server.served.map(({ end }) => end))).toBeLessThan(6_000_000)
  })
})
