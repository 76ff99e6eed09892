import { version } from 'react'
import { version as domVersion } from 'react-dom'
import { expect, it } from 'vitest'

it('runs on React 18.3', () => {
  expect([version, domVersion]).toEqual([expect.stringMatching(/^18\.3\./), expect.stringMatching(/^18\.3\./)])
})
