import { execSync } from 'node:child_process'
import { chmodSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { Client } from '@modelcontextprotocol/sdk/client/index.js'
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js'
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { sqlString, withDuckDb } from '../../scripts/duckdb.ts'
import { fromRoot } from '../../scripts/paths.ts'
import { codeBlocks } from '../docs/markdown.ts'
import { builtCommand } from './command.ts'
import { startServing } from './serving.ts'

const hightable = builtCommand()
const page = readFileSync(fromRoot('docs/mcp.md'), 'utf8')
const block = start => codeBlocks(page).find(({ code }) => code.startsWith(start)).code.trim()

beforeAll(async () => {
  for (const name of ['data', 'node_modules/.bin']) mkdirSync(join(hightable.folder, name), { recursive: true })
  chmodSync(hightable.main, 0o755)
  symlinkSync(hightable.main, join(hightable.folder, 'node_modules/.bin/hightable'))
  const trips = 'SELECT if(i % 3 = 0, \'Graz\', \'Oslo\') AS city FROM range(12000) t(i)'
  await withDuckDb(duck => duck.run(`COPY (${trips}) TO ${sqlString(join(hightable.folder, 'data/trips.parquet'))}`))
})

describe('docs/mcp.md', () => {
  it('has settings by which a client starts the server from any folder', async () => {
    const settings = JSON.parse(block('{').replaceAll('/path/to/project', hightable.folder)).mcpServers.hightable
    const client = new Client({ name: 'test', version: '1' })
    onTestFinished(() => client.close())
    await client.connect(new StdioClientTransport({ ...settings, cwd: '/', env: { npm_config_offline: 'true', npm_config_yes: 'false' } }))
    expect((await client.callTool({ name: 'list_tables' })).content[0].text).toMatch('| trips.parquet |')
  })

  it('never fetches the unrelated package of this name', () => {
    expect(block('npm install').split(' ')).not.toContain('hightable')
    expect(JSON.parse(block('{')).mcpServers.hightable.args).toContain('--no-install')
  })

  it('has curl commands that get the answers it shows', async () => {
    const { url } = await startServing(hightable, block('npx hightable mcp').replace('3000', '0').split(' ').slice(2))
    const [list, query] = block('curl').split('\n').map(line => JSON.parse(execSync(line.replace('http://127.0.0.1:3000/', url), { stdio: 'pipe' })).result)
    expect(list.tools).toHaveLength(3)
    const untimed = text => text.replace(/\d+ ms/, '')
    expect(untimed(query.content[0].text)).toBe(untimed(block('2 rows')))
  })

  it('has the options that the help has', async () => {
    const { stdout } = await hightable.run(['mcp', '--help'])
    expect(page.match(/(?<=^\| `)--[\w-]+/gm)).toEqual(stdout.match(/(?<=^ {2})--[\w-]+/gm))
  })
})
