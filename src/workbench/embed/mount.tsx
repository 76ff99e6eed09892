import { createRef, useState, type ReactElement, type Ref } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { displayUrl } from '../../io/http/httpRequest.js'
import type { FileDataFrame } from '../../worker/openDataFrame.js'
import type { WorkbenchHandle } from '../props.js'
import { SqlWorkbench } from '../SqlWorkbench.js'
import type { EmbedOptions } from './options.js'
import type { Handover } from './preview.js'

/** A query may name several files, and a site that answers a wrong address with its home page gives no other clue. */
function naming(url: string, error: unknown): unknown {
  const place = displayUrl(url)
  return error instanceof Error && !error.message.includes(place) ? new Error(`Could not open ${place}. ${error.message}`, { cause: error }) : error
}

/** The files that one workbench has open. Each holds a worker and a cache, so one that a whole run has not named is closed. */
class PageFiles {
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

export interface Mounted {
  configure(options: EmbedOptions): void
  unmount(): void
}

interface EmbeddedProps { query: string, firstText: string, options: EmbedOptions, files: PageFiles, handle: Ref<WorkbenchHandle> }

function Embedded({ query, firstText, options: { baseUrl, readOnly, labels }, files, handle }: EmbeddedProps): ReactElement {
  const [text, setText] = useState(firstText)
  return (
    <SqlWorkbench
      ref={handle}
      tables={(name, signal) => files.get(name, baseUrl, signal)}
      defaultQuery={query}
      query={text}
      onQueryChange={setText}
      onRun={() => { files.closeUnused() }}
      readOnly={readOnly}
      labels={labels}
    />
  )
}

/** Puts a workbench in the place of the preview, within one frame, and goes on from where the reader was. */
export function mount(root: ShadowRoot, query: string, { text, wantsRun, selection, focusedButton }: Handover, options: EmbedOptions): Mounted {
  const files = new PageFiles()
  const handle = createRef<WorkbenchHandle>()
  root.replaceChildren()
  const react = createRoot(root)

  function configure(options: EmbedOptions): void {
    react.render(<Embedded query={query} firstText={text} options={options} files={files} handle={handle} />)
  }

  flushSync(() => { configure(options) })
  if (selection) handle.current?.focus(selection)
  if (focusedButton >= 0) root.querySelectorAll<HTMLElement>('.hightable-action')[focusedButton].focus()
  if (wantsRun) handle.current?.run()
  return {
    configure,
    unmount() {
      react.unmount()
      files.close()
    },
  }
}
