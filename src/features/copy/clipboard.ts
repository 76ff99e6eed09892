/** Only a secure origin has it. */
function asyncClipboard(): Clipboard | undefined {
  return navigator.clipboard
}

/** Needs a click or a key press that is under way. It works on a plain http origin too. */
export async function writeText(text: string, page: Document): Promise<void> {
  const written: string[] = []
  function onCopy(event: ClipboardEvent): void {
    event.clipboardData?.setData('text/plain', text)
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
}

/** Claims the clipboard now, for a text that comes later. Resolves to whether the browser took it. */
export async function writeLater(text: Promise<string>): Promise<boolean> {
  // Its failure is the caller's to show.
  text.catch(() => undefined)
  const clipboard = asyncClipboard()
  if (!clipboard) return false
  try {
    if (typeof ClipboardItem === 'undefined') {
      await clipboard.writeText(await text)
    } else {
      const blob = text.then(whole => new Blob([whole], { type: 'text/plain' }))
      // A browser that refuses at once never looks at it.
      blob.catch(() => undefined)
      await clipboard.write([new ClipboardItem({ 'text/plain': blob })])
    }
    return true
  } catch {
    return false
  }
}
