import type { CopiedText } from './copyText.js'
import { EXACT_TYPE, keepExact } from './exactCopy.js'

export function setCopyData(data: DataTransfer, { text, exact }: Pick<CopiedText, 'text' | 'exact'>): void {
  keepExact(text, exact)
  data.setData('text/plain', text)
  if (exact) data.setData(EXACT_TYPE, exact)
}

/** Only a secure origin has it. */
function asyncClipboard(): Clipboard | undefined {
  return navigator.clipboard
}

/** Needs a click or a key press that is under way. It works on a plain http origin too. */
export async function writeText(text: string, page: Document, exact?: string): Promise<void> {
  const written: string[] = []
  function onCopy(event: ClipboardEvent): void {
    if (event.clipboardData) setCopyData(event.clipboardData, { text, exact })
    event.preventDefault()
    event.stopImmediatePropagation()
    written.push(text)
  }
  page.addEventListener('copy', onCopy, true)
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- nothing else writes the clipboard on a plain http origin
  ;(page as Partial<Document>).execCommand?.('copy')
  page.removeEventListener('copy', onCopy, true)
  if (written.length > 0) return
  const clipboard = asyncClipboard()
  if (!clipboard) throw new Error('The browser does not allow it.')
  await clipboard.writeText(text)
  keepExact(text, exact)
}

/** Claims the clipboard now, for a text that comes later. Resolves to whether the browser took it. */
export async function writeLater(copied: Promise<CopiedText>, hasHtml: boolean): Promise<boolean> {
  // Its failure is the caller's to show.
  copied.catch(() => undefined)
  const clipboard = asyncClipboard()
  if (!clipboard) return false
  try {
    if (typeof ClipboardItem === 'undefined') {
      await clipboard.writeText((await copied).text)
    } else {
      const blobs = (hasHtml ? ['text/plain', 'text/html'] : ['text/plain']).map(type => {
        const blob = copied.then(({ text, html = '' }) => new Blob([type === 'text/html' ? html : text], { type }))
        // A browser that refuses at once never looks at it.
        blob.catch(() => undefined)
        return [type, blob] as const
      })
      await clipboard.write([new ClipboardItem(Object.fromEntries(blobs))])
    }
    const { text, exact } = await copied
    keepExact(text, exact)
    return true
  } catch {
    return false
  }
}
