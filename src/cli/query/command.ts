import { delimitedField } from '../../values/delimited.js'
import { parseArguments, UsageError } from '../arguments.js'
import { OPEN_ACCESS } from '../tables/access.js'
import { runQuery } from '../tables/runQuery.js'
import { printable } from '../terminal.js'

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArguments({ args, allowPositionals: true, options: { help: { type: 'boolean', short: 'h' } } })
  if (values.help) {
    process.stdout.write('Usage: hightable query "<sql>"\n')
    return
  }
  if (positionals.length !== 1) throw new UsageError('Give one query, in quotes.')
  await runQuery(positionals[0], { access: OPEN_ACCESS, signal: new AbortController().signal, databaseUrl: process.env.DATABASE_URL }, async result => {
    const print = (row: unknown[]): boolean => process.stdout.write(`${printable(row.map(value => delimitedField(value, undefined, ',', true)).join())}\n`)
    print(result.columns.map(({ name }) => name))
    for await (const rows of result.rows()) rows.forEach(print)
  })
}
