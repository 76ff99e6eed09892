import type { KeyboardEvent } from 'react'

/** Ctrl or Cmd with a letter, whatever Caps Lock does. On a keyboard with no Latin letters, the key's place decides. */
export function isShortcut({ key, code, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent, letter: string): boolean {
  if (!ctrlKey && !metaKey || altKey || shiftKey) return false
  return /^[ -~]$/.test(key) ? key.toLowerCase() === letter : code === `Key${letter.toUpperCase()}`
}
