// The values of a copy as they are, beside its text: a line of JSON for each row. Another format would take other names.
import { encodeValue } from '../../values/encodedValue.js'
import { exactText } from '../../values/formatValue.js'

export const MAX_COPY_CELLS = 1_000_000
export const MAX_COPY_CHARACTERS = 64_000_000

/** In a `copy` event they go under a type of their own, which other programs pass over. */
export const EXACT_TYPE = 'application/x-hightable-v1'
/** The clipboard takes no such type later on, so then they go in this attribute of an HTML table, percent-encoded. */
export const EXACT_ATTRIBUTE = 'data-hightable-v1'

/** A browser parses the HTML in one task, so a longer copy has none. */
export const MAX_HTML_CELLS = 20_000

/** The last copy, for a paste of the same text in this page, where the clipboard has only the text. */
let kept: { text: string, exact: string } | undefined

export function keepExact(text: string, exact: string | undefined): void {
  kept = exact ? { text, exact } : undefined
}

/** Windows changes the line breaks of a text on its clipboard. */
export function keptExact(text: string): string | undefined {
  return kept && (kept.text === text || kept.text.replaceAll('\r\n', '\n') === text.replaceAll('\r\n', '\n')) ? kept.exact : undefined
}

export function exactLine(values: unknown[]): string {
  return JSON.stringify(values.map(value => {
    try {
      return encodeValue(value)
    } catch {
      return exactText(value)
    }
  }))
}

/** A spreadsheet prefers HTML to text, so its cells are the guarded fields, without their quotes. */
export function htmlLine(fields: string[], isRaw: boolean): string {
  const cells = fields.map(field => (!isRaw && field.startsWith('"') ? field.slice(1, -1).replaceAll('""', '"') : field)
    .replaceAll('&', '&amp;').replaceAll('<', '&lt;').replace(/\r?\n/g, '<br style="mso-data-placement:same-cell">'))
  return `<tr><td>${cells.join('</td><td>')}</td></tr>`
}

export function htmlTable(exact: string, rows: string): string {
  return `<meta charset="utf-8"><table ${EXACT_ATTRIBUTE}="${encodeURIComponent(exact)}" style="white-space:pre-wrap">${rows}</table>`
}
