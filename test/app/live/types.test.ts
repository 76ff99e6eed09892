import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { typeErrors } from '../../docs/typeErrors.ts'

it('carries the type of the rows through every helper, and refuses names that they lack', { timeout: 60_000 }, () => {
  const program = readFileSync(new URL('typedFrames.ts', import.meta.url), 'utf8').replaceAll('\r\n', '\n')
  expect(typeErrors([{ file: 'typedFrames.md', text: ['```ts', program, '```'].join('\n') }])).toEqual([])
})
