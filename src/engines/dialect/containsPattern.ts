// An engine's lower() depends on its locale and version. A pattern that lists each letter's forms means the same everywhere.

/** No later code point has a case. */
const LAST_CASED = 0x1e921
/** The one letter whose lower case is two code points: i and a dot above. */
const DOTTED_I = 'İ'
const DOT = '\u0307'

let otherForms: Map<string, string> | undefined

/** All that counts as this lower-case character. */
function formsOf(lower: string): string[] {
  if (!otherForms) {
    otherForms = new Map([['σ', 'ς']])
    for (let point = 0; point <= LAST_CASED; point++) {
      const letter = String.fromCodePoint(point)
      const folded = letter.toLowerCase()
      if (folded !== letter) otherForms.set(folded, (otherForms.get(folded) ?? '') + letter)
    }
  }
  return [lower, ...Array.from(otherForms.get(lower) ?? '')]
}

function oneCharacterOf(forms: string[]): string {
  return forms.length > 1 ? `[${forms.join('')}]` : forms[0].replace(/[\\^$.|?*+()[\]{}]/, '\\$&')
}

/** A regular expression, for RE2 and PostgreSQL alike, that finds what `textMatcher` does. `oneOf` writes a choice of characters. */
export function containsPattern(wanted: string, oneOf = oneCharacterOf): string {
  const parts = wanted.toLowerCase().replaceAll('ς', 'σ').match(/i\u0307|./gsu) ?? []
  return parts.map((part, index) => {
    if (part === `i${DOT}`) return `(${oneOf(formsOf('i'))}${oneOf([DOT])}|${oneOf([DOTTED_I])})`
    const isHalfOfDottedI = part === 'i' && index === parts.length - 1 || part === DOT && index === 0
    return oneOf([...formsOf(part), ...isHalfOfDottedI ? [DOTTED_I] : []])
  }).join('')
}
