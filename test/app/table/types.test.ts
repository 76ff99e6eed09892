import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { typeErrors } from '../../docs/typeErrors.ts'

it('checks the names, values and records of columns against the rows', () => {
  const program = readFileSync(new URL('typedColumns.tsx', import.meta.url), 'utf8').replaceAll('\r\n', '\n')
  expect(typeErrors([{ file: 'typedColumns.md', text: ['```tsx', program, '```'].join('\n') }])).toEqual([])
})
