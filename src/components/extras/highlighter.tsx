import type { ReactNode } from 'react'

/** Gives a function that marks this text, in any case, wherever a cell's text holds it. */
export function highlighter(wanted: string): (text: string) => ReactNode {
  // Splitting by it gives the matches at the odd indexes.
  const pattern = new RegExp(`(${wanted.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&')})`, 'iu')
  return text => {
    const parts = text.split(pattern)
    return parts.length < 2 ? text : parts.map((part, index) => index % 2 === 0 ? part : <mark key={index}>{part}</mark>)
  }
}
