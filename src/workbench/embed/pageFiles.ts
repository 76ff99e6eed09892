import { displayUrl } from '../../io/http/httpRequest.js'
import type { FileDataFrame } from '../../worker/openDataFrame.js'

/** A query may name several files, and a site that answers a wrong address with its home page gives no other clue. */
function naming(url: string, error: unknown): unknown {
  const place = displayUrl(url)
  return error instanceof Error && !error.message.includes(place) ? new Error(`Could not open ${place}. ${error.message}`, { cause: error }) : error
}

/** The files that one workbench has open. Each holds a worker and a cache, so one that a whole run has not named is closed. */
export class PageFiles {
  private readonly open = new Map<string, FileDataFrame>()
  private named = new Set<string>()

  /** `signal` has to abort before `close` is called. */
  async get(name: string, baseUrl: string | URL | undefined, signal: AbortSignal): Promise<FileDataFrame> {
    const base = new URL(baseUrl ?? '', document.baseURI)
    if (!URL.canParse(name, base)) throw new TypeError(`${JSON.stringify(name)} is neither a file's name nor a URL.`)
    const url = new URL(name, base).href
    this.named.add(url)
    const known = this.open.get(url)
    if (known) return known
    const { openDataFrame } = await import('../../worker/openDataFrame.js')
    const frame = await openDataFrame(url, { signal }).catch((error: unknown) => { throw signal.aborted ? error : naming(url, error) })
    if (signal.aborted) frame.close()
    else this.open.set(url, frame)
    return frame
  }

  /** Call it between runs. */
  closeUnused(): void {
    for (const [url, frame] of this.open) {
      if (this.named.has(url)) continue
      this.open.delete(url)
      frame.close()
    }
    this.named = new Set()
  }

  close(): void {
    this.named.clear()
    this.closeUnused()
  }
}
