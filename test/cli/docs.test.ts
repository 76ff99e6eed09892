import { chmodSync, readFileSync } from 'node:fs'
import { delimiter, dirname } from 'node:path'
import { expect, it } from 'vitest'
import { fromRoot } from '../../scripts/paths.ts'
import { isSupportedFile } from '../../src/cli/access/localFiles.ts'
import { codeBlocks } from '../docs/markdown.ts'
import { builtCommand } from './command.ts'

const hightable = builtCommand()
const page = readFileSync(fromRoot('docs/cli.md'), 'utf8')

it('the session in the docs prints what it shows', async () => {
  const script = hightable.write('bin/hightable', `#!/bin/sh\nexec "${process.execPath}" "${hightable.main}" "$@"\n`)
  chmodSync(script, 0o755)
  const env = { PATH: dirname(script) + delimiter + process.env.PATH }
  const steps = codeBlocks(page).filter(({ language }) => language === 'console').flatMap(({ code }) => code.split(/^\$ /m).slice(1))
  expect(steps.length).toBeGreaterThan(4)
  for (const step of steps) {
    const [line, ...output] = step.split('\n')
    expect({ line, ...await hightable.run([line], { program: ['sh', '-c'], env }) }).toMatchObject({ line, status: 0, stdout: output.join('\n'), stderr: '' })
  }
})

it('the docs list every option that the help does', async () => {
  const options = (await hightable.run(['query', '--help'])).stdout.match(/--[a-z-]+/g)
  expect(options.filter(option => !page.includes(`\`${option}`))).toEqual([])
})

it('the extensions in the docs are supported', () => {
  const extensions = /has to end in (.*), with or without/.exec(page)[1].match(/\.\w+/g)
  expect(extensions.filter(extension => !isSupportedFile(`a${extension}`) || !isSupportedFile(`a${extension}.gz`))).toEqual([])
})
