import { createRef, useState, type ReactElement, type Ref } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import type { WorkbenchHandle } from '../props.js'
import { SqlWorkbench } from '../SqlWorkbench.js'
import type { EmbedOptions } from './options.js'
import { PageFiles } from './pageFiles.js'
import type { Handover } from './preview.js'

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
