import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { createEncoded, ENCODED_WORDS } from '../servers/encodedDatabases.ts'
import { startPostgres } from '../servers/startPostgres.ts'
import { builtCommand } from './command.ts'

const hightable = builtCommand()
const { config, stop } = await startPostgres()
afterAll(stop)

describe.each(['SQL_ASCII', 'LATIN1', 'WIN1252'])('a PostgreSQL table in %s', database => {
  const env = { DATABASE_URL: `postgres://${config.user}:${config.password}@${config.host}:${config.port}/${database}` }
  const query = sql => hightable.run(['query', sql, '--format', 'csv'], { env })
  const words = ENCODED_WORDS[database].filter(word => typeof word === 'string')
  const printed = lines => ({ status: 0, stderr: '', stdout: ['word', ...lines, ''].join('\n') })
  beforeAll(() => createEncoded(config, database))

  it.each([
    ['LIKE \'%É%\'', ['éclair', 'ÉCLAIR']],
    ['LIKE \'sk_\'', ['ski']],
    ['LIKE \'%表%\'', []],
    ['= \'表\'', []],
    ['IN (\'表\', \'è\')', ['è']],
  ])('is filtered by %s', async (test, expected) => {
    expect(await query(`SELECT word FROM words WHERE word ${test} ORDER BY id`)).toMatchObject(printed(expected))
  })

  it('is compared and sorted by code point', async () => {
    const expected = words.filter(word => word > 'z' && word < '表').sort()
    expect(await query('SELECT word FROM words WHERE word > \'z\' AND word < \'表\' ORDER BY word')).toMatchObject(printed(expected))
  })

  it('is said to be missing if its name is one that the database cannot hold', async () => {
    expect(await query('SELECT * FROM "表"')).toMatchObject({ status: 1, stderr: 'hightable: PostgreSQL has no table named "表".\n' })
  })
})
