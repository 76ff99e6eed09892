import { cleanup } from '@testing-library/react'
import { afterEach, beforeEach } from 'vitest'

beforeEach(() => {
  // Events here are real ones, which no act() wraps.
  globalThis.IS_REACT_ACT_ENVIRONMENT = false
  document.body.style.margin = '0'
})

afterEach(() => {
  cleanup()
  document.body.replaceChildren()
})
