import { chmodSync, readFileSync } from 'node:fs'
import { delimiter, dirname } from 'node:path'
import { expect, it } from 'vitest'
import { fromRoot } from '../../scripts/paths.ts'
import { duckFile } from '../support/files.ts'
import { builtCommand } from './command.ts'

const hightable = builtCommand()
const readme = readFileSync(fromRoot('README.md'), 'utf8')

/** Runs the README's line for a subcommand in a shell, with the built command in place of `npx hightable`. */
function runLine(subcommand, input) {
  const script = hightable.write('bin/hightable', `#!/bin/sh\nexec "${process.execPath}" "${hightable.main}" "$@"\n`)
  chmodSync(script, 0o755)
  const [, line] = new RegExp(`^npx (hightable ${subcommand} .*)`, 'm').exec(readme)
  return hightable.run([line], { program: ['sh', '-c'], env: { PATH: dirname(script) + delimiter + process.env.PATH }, input })
}

it('the README\'s query runs', async () => {
  hightable.write('trips.parquet', readFileSync(await duckFile('SELECT \'Airport\' AS zone FROM range(3)')))
  expect(await runLine('query')).toMatchObject({ status: 0, stdout: expect.stringMatching(/^zone,.*\nAirport,3\n$/) })
})

it('the README\'s MCP server answers', async () => {
  const { stdout } = await runLine('mcp', '{"jsonrpc":"2.0","id":1,"method":"tools/list"}\n')
  expect(JSON.parse(stdout).result.tools.map(({ name }) => name)).toContain('query')
})
