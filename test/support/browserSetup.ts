import { afterEach, beforeEach } from 'vitest'

beforeEach(() => {
  // Events here are real ones, which no act() wraps.
  globalThis.IS_REACT_ACT_ENVIRONMENT = false
  document.body.style.margin = '0'
})

afterEach(() => {
  document.body.replaceChildren()
  document.body.dir = ''
  localStorage.clear()
})
