/** `Intl` writes spaces that do not break, which nobody types. */
export function withPlainSpaces(text: string): string {
  return text.replace(/[\u00a0\u202f]/g, ' ')
}

/** A test of whether a text holds `wanted`, ignoring case in the same way in every locale. */
export function textMatcher(wanted: string): (text: string) => boolean {
  const lower = wanted.toLowerCase()
  if (!/[σς]/.test(lower)) return text => text.toLowerCase().includes(lower)
  // The lower case of Σ depends on where the word ends, which a part of the word does not tell.
  const folded = lower.replaceAll('ς', 'σ')
  return text => text.toLowerCase().replaceAll('ς', 'σ').includes(folded)
}
