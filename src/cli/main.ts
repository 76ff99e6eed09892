#!/usr/bin/env node
import { version } from '../../package.json'
import { toError } from '../async/errors.js'
import { UsageError } from './arguments.js'
import { print } from './output.js'
import { say } from './terminal.js'

interface Command {
  summary: string
  load(): Promise<{ run(args: string[]): Promise<void> }>
}

const COMMANDS = new Map<string, Command>([
  ['query', { summary: 'Run SQL over files, folders, URLs, Iceberg and PostgreSQL', load: () => import('./query/queryCommand.js') }],
  ['view', { summary: 'Open tables in the viewer, in your browser', load: () => import('./view/viewCommand.js') }],
  ['mcp', { summary: 'Serve the same SQL to a model, by the Model Context Protocol', load: () => import('./mcp/mcpCommand.js') }],
])

const HELP = `Usage: hightable <command> [options]

Commands:
${[...COMMANDS].map(([name, { summary }]) => `  ${name.padEnd(15)}${summary}`).join('\n')}

Options:
  -h, --help     Show this, or after a command, its options
  -v, --version  Show the version
`

async function main([name = '', ...args]: string[]): Promise<void> {
  const command = COMMANDS.get(name)
  if (command) await (await command.load()).run(args)
  else if (name === 'help' && args.length > 0) await main([args[0], '--help'])
  else if (['-h', '--help', 'help'].includes(name)) await print(HELP)
  else if (['-v', '--version'].includes(name)) await print(`${version}\n`)
  else throw new UsageError(`${name ? `There is no command ${JSON.stringify(name)}` : 'Name a command'}. The commands are: ${[...COMMANDS.keys()].join(', ')}.`)
}

// A reader that has gone is no fault. Each write to stdout learns of its own failure.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined)

const args = process.argv.slice(2)
main(args).catch((error: unknown) => {
  const isUsage = error instanceof UsageError
  say(toError(error).message + (isUsage ? `\nSee: hightable ${COMMANDS.has(args[0]) ? `${args[0]} ` : ''}--help` : ''))
  process.exitCode = isUsage ? 2 : 1
})
