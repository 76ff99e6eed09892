import { execFileSync, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, copyFileSync, existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import stringWidth from 'string-width'
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { fileServer } from '../../scripts/fileServer.ts'
import { duckFile, EVERY_TYPE } from '../support/files.ts'
import { oracleRows } from '../support/oracle.ts'
import { builtCommand } from './command.ts'

const hightable = builtCommand()
const query = (...args) => hightable.run(['query', ...args])
const inFolder = (...names) => join(hightable.folder, ...names)
const PETS = 'name,legs,born\nhen,2,2020-01-01\n"cat, ""Tom""",4,\n=1+1,-20,2021-02-03\n'
/** Its 10^10 rows outlast any test. */
const ENDLESS = 'SELECT a.n, b.n FROM \'numbers.parquet\' a, \'numbers.parquet\' b'

beforeAll(async () => {
  hightable.write('pets.csv', PETS)
  hightable.write('odd.jsonl', JSON.stringify({ 'a\x1b[2Jb': 'x\x1b]0;title\x07\r\n\t\x9b31m\u202e"y', n: 1 }))
  copyFileSync(await duckFile(EVERY_TYPE), inFolder('types.parquet'))
  copyFileSync(await duckFile('SELECT i AS n FROM range(100000) t(i)'), inFolder('numbers.parquet'))
})

/** A new folder for a test's output, so that anything left behind shows. */
function outputFolder() {
  const folder = inFolder(crypto.randomUUID())
  mkdirSync(folder)
  return folder
}

describe('into a pipe', () => {
  it.each([
    [[], 'name,legs,born\nhen,2,2020-01-01\n"cat, ""Tom""",4,\n\'=1+1,-20,2021-02-03\n'],
    [['--no-escape-formulas'], PETS],
    [['--format', 'tsv'], 'name\tlegs\tborn\nhen\t2\t2020-01-01\n"cat, ""Tom"""\t4\t\n\'=1+1\t-20\t2021-02-03\n'],
    [['-f', 'jsonl', '-o', '-'], '{"name":"hen","legs":2,"born":"2020-01-01"}\n{"name":"cat, \\"Tom\\"","legs":4,"born":null}\n{"name":"=1+1","legs":-20,"born":"2021-02-03"}\n'],
    [['--format=table'], 'name        legs  born\n──────────  ────  ──────────\nhen            2  2020-01-01\ncat, "Tom"     4  NULL\n=1+1         -20  2021-02-03\n(3 rows)\n'],
  ])('writes the same for a view and for computed rows, with %j', async (args, stdout) => {
    const stderr = stdout.includes('\'=') ? expect.stringMatching(/^hightable: .* 1 cell, .*--no-escape-formulas\.\n$/) : ''
    for (const where of ['', 'WHERE legs * 0 = 0']) expect(await query(`SELECT * FROM 'pets.csv' ${where}`, ...args)).toMatchObject({ status: 0, stdout, stderr })
  })

  it('gives the header of a result with no rows', async () => {
    expect((await query('SELECT name, legs + 1 AS more FROM "pets.csv" WHERE legs > 9')).stdout).toBe('name,more\n')
  })

  it('leaves control characters in the data', async () => {
    expect(JSON.parse((await query('FROM "odd.jsonl"', '-f', 'jsonl')).stdout)).toEqual(JSON.parse(readFileSync(inFolder('odd.jsonl'), 'utf8')))
  })

  it('reads a query from stdin, and one that begins with a comment', async () => {
    const sql = '-- a comment\nSELECT 6 * 7 AS answer;'
    expect((await hightable.run(['query', '-'], { input: sql })).stdout).toBe('answer\n42\n')
    expect((await query(sql)).stdout).toBe('answer\n42\n')
  })

  it('settles the type of a column before its first row goes out', async () => {
    hightable.write('late.csv', `code\n${'1\n'.repeat(400_000)}x\n`)
    const lines = (await query('SELECT code FROM "late.csv"', '-f', 'jsonl')).stdout.split('\n')
    expect([lines.length, lines[0], lines.at(-2)]).toEqual([400_002, '{"code":"1"}', '{"code":"x"}'])
  })

  it('counts the cells and headers that the formula guard changed, unless it is to be quiet', async () => {
    const sql = 'SELECT CONCAT(\'+47 \', n) AS "=phone", -n AS minus FROM "numbers.parquet" LIMIT 3000'
    expect((await query(sql, '-o', join(outputFolder(), 'phones.csv'))).stderr).toContain('3,001 cells')
    expect((await query(sql, '-q')).stderr).toBe('')
  })

  it('tells of a ragged file on stderr, unless it is to be quiet', async () => {
    hightable.write('ragged.csv', 'a,b\n1,2\n3,4\n5\n6,7\n')
    expect(await query('FROM "ragged.csv"')).toMatchObject({ status: 0, stdout: 'a,b\n1,2\n3,4\n5,\n6,7\n', stderr: expect.stringMatching(/^hightable: ragged.csv: /) })
    expect((await query('FROM "ragged.csv"', '-q')).stderr).toBe('')
  })

  it('ends quietly when the reader goes', async () => {
    const child = hightable.start(['query', ENDLESS])
    await once(child.stdout, 'data')
    child.stdout.destroy()
    expect(await child.ended).toMatchObject({ status: 0, stderr: '' })
  })

  it('can be interrupted while the reader does not read', async () => {
    const child = hightable.start(['query', ENDLESS, '-o', '/dev/stdout', '-f', 'csv'])
    await once(child.stdout, 'data')
    child.stdout.pause()
    await expect.poll(() => child.stdout.readableLength).toBeGreaterThanOrEqual(child.stdout.readableHighWaterMark)
    child.kill('SIGINT')
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT'])
    child.stdout.resume()
  })

  it('widens the table, under a new header, for a later row that needs it', async () => {
    const { stdout } = await query('SELECT n FROM "numbers.parquet" LIMIT 1001', '-f', 'table')
    expect(stdout).toMatch(/^ {2}n\n───\n {2}0\n[^]*\n999\n\n {3}n\n────\n1000\n\(1,001 rows\)\n$/)
  })
})

describe('into a file', () => {
  it.each(['', 'WHERE id + 0 >= 0'])('keeps every value in Parquet, of a query with %j', async where => {
    const path = join(outputFolder(), 'out.parquet')
    expect(await query(`SELECT * FROM 'types.parquet' ${where}`, '-o', path)).toMatchObject({ status: 0, stdout: '', stderr: '' })
    expect(await oracleRows(path)).toEqual(await oracleRows(inFolder('types.parquet')))
  })

  it.each(['csv', 'tsv', 'jsonl'])('writes %s by the extension, and converts that to Parquet', async extension => {
    const [text, back] = [`out.${extension}`, 'back.parquet'].map(name => join(outputFolder(), name))
    await query('SELECT id, i64, flag, day, text FROM "types.parquet"', '-o', text)
    expect(readFileSync(text, 'utf8')).toMatch({ csv: /^id,i64,/, tsv: /^id\ti64\t/, jsonl: /^\{"id":0,/ }[extension])
    await query(`FROM '${text}'`, '-o', back)
    const select = 'id::INTEGER, i64, flag, day::TEXT, text'
    expect(await oracleRows(back, { select })).toEqual(await oracleRows(inFolder('types.parquet'), { select }))
  })

  it('converts more rows than would fit in its heap', async () => {
    const path = join(outputFolder(), 'out.csv')
    const sql = `SELECT n, CONCAT(n, '${'x'.repeat(1000)}') AS text FROM 'numbers.parquet'`
    expect(await hightable.run(['query', sql, '-o', path], { node: ['--max-old-space-size=48'] })).toMatchObject({ status: 0, stderr: '' })
    expect(readFileSync(path, 'latin1').split('\n')).toHaveLength(100_002)
  })

  it('may replace its own source, through a link, and keeps its mode', async () => {
    const folder = outputFolder()
    const [path, link] = ['real.csv', 'link.csv'].map(name => join(folder, name))
    copyFileSync(inFolder('pets.csv'), path)
    chmodSync(path, 0o640)
    symlinkSync(path, link)
    await query(`SELECT name FROM '${link}' WHERE legs = 2`, '-o', link)
    expect([readFileSync(path, 'utf8'), statSync(path).mode & 0o777, lstatSync(link).isSymbolicLink()]).toEqual(['name\nhen\n', 0o640, true])
  })

  it('writes into a named pipe, and leaves it a pipe', async () => {
    const path = join(outputFolder(), 'pipe.csv')
    execFileSync('mkfifo', [path])
    const [{ status }, text] = await Promise.all([query('SELECT 1 AS a', '-o', path), readFile(path, 'utf8')])
    expect([status, text, statSync(path).isFIFO()]).toEqual([0, 'a\n1\n', true])
  })

  it('leaves the old file, and no other, if a late row fails', async () => {
    const folder = outputFolder()
    copyFileSync(inFolder('pets.csv'), join(folder, 'out.csv'))
    const failed = await query('SELECT CAST(CASE WHEN n < 90000 THEN \'1\' ELSE \'x\' END AS INTEGER) FROM "numbers.parquet"', '-o', join(folder, 'out.csv'))
    expect(failed).toMatchObject({ status: 1, stderr: expect.stringContaining('"x"') })
    expect([readdirSync(folder), readFileSync(join(folder, 'out.csv'), 'utf8')]).toEqual([['out.csv'], PETS])
  })

  it.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('shows no file while it works, and leaves none after %s', async signal => {
    const folder = outputFolder()
    const child = hightable.start(['query', ENDLESS, '-o', join(folder, 'out.csv')])
    await expect.poll(() => readdirSync(folder).some(name => statSync(join(folder, name)).size > 0)).toBe(true)
    expect(existsSync(join(folder, 'out.csv'))).toBe(false)
    child.kill(signal)
    expect(await child.ended).toMatchObject({ signal, stderr: '' })
    expect(readdirSync(folder)).toEqual([])
  })
})

describe('a mistake', () => {
  it.each([
    [[], 2, 'Give a query'],
    [['SELECT', '1'], 2, 'Put it in quotes'],
    [['SELECT 1', '-f', 'xml'], 2, 'There is no format "xml"'],
    [['SELECT 1', '-o', 'out.csv.gz'], 2, 'tells no format'],
    [['SELECT 1', '--max-memory', 'lots'], 2, '--max-memory takes a number'],
    [['SELECT 1', '-o', 'gone/out.csv'], 1, 'Could not write "gone/out.csv": no such file or directory.'],
    [['SELECT 1', '-o', '.', '-f', 'csv'], 1, 'Could not write "."'],
    [['SELECT nope FROM "pets.csv"'], 1, 'There is no column named "nope". The columns are "name", "legs", "born" (line 1, column 8).'],
    [['SELECT *, 1'], 1, '* needs a FROM'],
    [['SELECT 1,'], 1, 'end of query'],
    [['DROP TABLE pets'], 1, 'Expected SELECT'],
    [['FROM "numbers.parquet" ORDER BY -n', '--max-memory', '1', '-f', 'jsonl'], 1, 'more than its limit of 1 MiB'],
    [['FROM "a\x1b[2J.csv"'], 1, 'There is no file or folder "a\\u001b[2J.csv"'],
  ])('%j ends with status %i', async (args, status, message) => {
    expect(await query(...args)).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) })
  })

  const inShell = (script, args, input) => hightable.run(args, { input, program: ['sh', '-c', script, 'sh', process.execPath, hightable.main] })
  const LIST_TOOLS = `${JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/list' })}\n`

  it.skipIf(!existsSync('/dev/full')).each([
    [['query', 'SELECT 1']],
    [['query', 'SELECT 1', '-f', 'parquet', '-o', '/dev/full']],
    [['--version']],
    [['query', '--help']],
    [['mcp', '--stdio'], LIST_TOOLS],
  ])('a full disk is an error for %j', async (args, input) => {
    expect(await inShell('"$@" >/dev/full', args, input)).toMatchObject({ status: 1, stderr: expect.stringContaining('no space left') })
  })

  // The system takes what fits of the last write, and reports nothing. Only a write after that one would fail.
  it.each(['csv', 'tsv', 'jsonl', 'table', 'parquet'])('a file that takes only a part of the %s is an error', async format => {
    const args = ['query', 'FROM "numbers.parquet" LIMIT 400', '-f', format]
    const folder = outputFolder()
    const whole = join(outputFolder(), 'whole')
    await hightable.run([...args, '-o', whole])
    const limit = `ulimit -f ${Math.ceil(statSync(whole).size / 512) - 1}`
    const failure = { status: 1, stderr: expect.stringContaining('file too large') }
    expect(await inShell(`${limit}; "$@" -o ${folder}/part`, args)).toMatchObject(failure)
    expect(readdirSync(folder)).toEqual([])
    expect(await inShell(`${limit}; "$@" >${folder}/part`, args)).toMatchObject(failure)
  })

  it.each([[['query', '--help']], [['mcp', '--stdio'], LIST_TOOLS]])('a file that takes only a part of %j is an error', async (args, input) => {
    expect(await inShell(`ulimit -f 1; "$@" >${outputFolder()}/part`, args, input)).toMatchObject({ status: 1, stderr: expect.stringContaining('file too large') })
  })
})

const hasScript = spawnSync('script', ['--version']).stdout?.includes('util-linux')
if (!hasScript) console.log('Skipping the tests on a terminal: they need the script program of util-linux.')

describe.skipIf(!hasScript)('on a terminal', () => {
  /** Starts the command on a terminal of 60 columns, which gets both stdout and stderr. */
  function start(args, env = { NO_COLOR: '1' }) {
    const words = [process.execPath, hightable.main, 'query', ...args].map(word => `'${word.replaceAll('\'', '\'\\\'\'')}'`)
    const program = ['script', '--quiet', '--return', '--command', `stty cols 60 -onlcr; exec ${words.join(' ')}`, '/dev/null']
    return hightable.start([], { program, env: { TERM: 'xterm', SHELL: '/bin/sh', FORCE_COLOR: undefined, ...env } })
  }
  // eslint-disable-next-line no-control-regex -- a slow machine may draw some progress first
  const shown = async (...args) => (await start(args).ended).stdout.replace(/^[^]*\r\x1b\[K/, '')

  it('aligns wide characters, cuts text to the width, and never a number', async () => {
    const rows = [['日本語', '👩‍👩‍👧 ok'], ['é'.normalize('NFD'), '長'.repeat(90)], ['x', 'y'.repeat(90)]]
    hightable.write('wide.jsonl', rows.map(([a, b]) => JSON.stringify({ a, b })).join('\n'))
    const lines = (await shown('SELECT *, 9007199254740993 AS n FROM "wide.jsonl"')).trimEnd().split('\n')
    expect(lines.slice(0, -1).map(line => stringWidth(line))).toEqual([60, 60, 60, 60, 60])
    expect(lines.slice(2)).toEqual([
      expect.stringMatching(/^日本語 {2}👩‍👩‍👧 ok +9007199254740993$/u),
      expect.stringMatching(/長… +9007199254740993$/),
      expect.stringMatching(/y… {2}9007199254740993$/),
      expect.stringContaining('3 rows; text is cut'),
    ])
  })

  it.each(['table', 'csv', 'tsv', 'jsonl'])('shows the control characters of names and values as escapes in %s', async format => {
    const text = await shown('FROM "odd.jsonl"', '-f', format)
    expect(text).toContain('a\\u001b[2Jb')
    expect(text).toContain('x\\u001b]0;title\\u0007\\r\\n\\t\\u009b31m\\u202e')
    expect(text.replaceAll('\n', '').match(/[\p{Cc}\u202e]/gu) ?? []).toEqual(format === 'tsv' ? ['\t', '\t'] : [])
  })

  it('refuses to print Parquet', async () => {
    expect(await start(['SELECT 1', '-f', 'parquet']).ended).toMatchObject({ status: 2, stdout: expect.stringContaining('not for a terminal') })
  })

  it('shows progress while it waits, clears it, and says what it wrote', async () => {
    const held = []
    const server = await fileServer([hightable.folder], (_, response) => held.push(response) > 0)
    onTestFinished(server.close)
    const child = start([`FROM '${server.url}pets.csv'`, '-o', 'progress.csv', '--no-escape-formulas'])
    await once(child.stdout, 'data')
    await expect.poll(() => held.length).toBe(1)
    held[0].end(PETS)
    const { stdout } = await child.ended
    expect(stdout.startsWith('\r\x1b[KWorking, ')).toBe(true)
    expect(stdout.split('\r\x1b[K').at(-1)).toBe('hightable: Wrote 3 rows to progress.csv.\n')
  })

  it('counts the rows that it has written, until Ctrl+C', async () => {
    const folder = outputFolder()
    const child = start([ENDLESS, '-o', join(folder, 'out.csv')])
    let seen = ''
    child.stdout.on('data', bytes => { seen += bytes })
    await expect.poll(() => seen).toMatch(/Writing: [\d,]+ rows/)
    child.stdin.write('\x03')
    expect([(await child.ended).status, readdirSync(folder)]).toEqual([130, []])
  })
})
