import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import manifest from '../../package.json' with { type: 'json' }
import { builtCommand } from './command.ts'

const hightable = builtCommand()

describe('hightable', () => {
  it('is a script that a shell can run', () => {
    expect(readFileSync(hightable.main, 'utf8')).toMatch(/^#!\/usr\/bin\/env node\n/)
  })

  it('prints its version', async () => {
    expect(await hightable.run(['--version'])).toMatchObject({ status: 0, stdout: `${manifest.version}\n`, stderr: '' })
  })

  it.each([
    [['--help'], 'Usage: hightable <command>'],
    [['query', '-h'], 'Usage: hightable query'],
    [['help', 'query'], 'Usage: hightable query'],
  ])('prints help for %j', async (args, start) => {
    expect(await hightable.run(args)).toMatchObject({ status: 0, stdout: expect.stringContaining(start), stderr: '' })
  })

  it.each([
    [[], 'Name a command'],
    [['constructor'], 'There is no command "constructor"'],
    [['query', '--nope'], '--nope'],
  ])('ends with status 2 for %j', async (args, message) => {
    expect(await hightable.run(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) })
  })

  it('runs a query', async () => {
    hightable.write('pets.csv', 'name,legs\nhen,2\ncat,4\n')
    expect(await hightable.run(['query', 'SELECT name FROM "pets.csv" WHERE legs > 2'])).toMatchObject({ status: 0, stdout: 'name\ncat\n', stderr: '' })
  })
})
