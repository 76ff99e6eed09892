const FENCE = /^( *)(`{3,}|~{3,})[ \t]*([\w-]*).*\n([^]*?)^ *\2[`~]*[ \t]*$/gm
const LINK = /\]\(\s*(?:<([^>]+)>|((?:[^\s()]|\([^\s()]*\))+))|^ *\[(?!\^)[^\]]+\]: +(\S+)|\b(?:src|srcset|href)="([^"\s]+)/gm

const lineAt = (text, index) => text.slice(0, index).split('\n').length
const blank = text => text.replace(/[^\n]/g, ' ')

/** Fenced blocks. `line` counts from 1, and is that of the first line of code. */
export function codeBlocks(text) {
  return [...text.matchAll(FENCE)].map(match => ({ language: match[3], code: match[4], line: lineAt(text, match.index) + 1 }))
}

/** Links and images, in Markdown or HTML, that are outside code and have no host. */
export function relativeLinks(text) {
  const prose = text.replace(FENCE, blank).replace(/(`+)[^\n]*?\1/g, blank)
  return [...prose.matchAll(LINK)]
    .map(match => ({ target: match.slice(1).find(Boolean), line: lineAt(prose, match.index) }))
    .filter(({ target }) => !/^([a-z][\w+.-]*:|\/\/)/i.test(target))
}

/** The fragments that GitHub gives to headings. */
export function anchors(text) {
  const counts = new Map()
  return [...text.replace(FENCE, blank).matchAll(/^#{1,6} +(.+)/gm)].map(([, heading]) => {
    const slug = heading.trim().replace(/\]\(.*?\)/g, '').toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, '').replaceAll(' ', '-')
    const earlier = counts.get(slug) ?? 0
    counts.set(slug, earlier + 1)
    return earlier ? `${slug}-${earlier}` : slug
  })
}
