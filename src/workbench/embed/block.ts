import { adoptStyleSheet } from '../../react/adoptStyleSheet.js'
import { workbenchLabels } from '../labels.js'
import css from '../styles/index.css?text'
import type { Mounted } from './mount.js'
import { COLOR_SCHEMES, type EmbedOptions } from './options.js'
import { Preview } from './preview.js'

/** The query without the indentation that it has from the HTML around it. */
function queryOf(pre: HTMLElement): string {
  const lines = pre.textContent.replace(/^\s*\n/, '').trimEnd().split('\n')
  const indent = lines.reduce((least, line) => line.trim() ? Math.min(least, line.search(/\S/)) : least, Infinity)
  return lines.map(line => line.slice(indent)).join('\n')
}

/** What stands in the place of one `<pre>`: a preview at first, and a workbench once it is used. */
export class Block {
  readonly host = Object.assign(document.createElement('div'), { className: 'hightable-embed' })
  /** Keeps the page's rules out, and ours in. */
  private readonly root = this.host.attachShadow({ mode: 'open' })
  private readonly query: string
  private readonly preview: Preview
  private readonly sight = new IntersectionObserver(entries => {
    if (!entries.some(entry => entry.isIntersecting)) return
    this.sight.disconnect()
    this.preview.run()
  })

  private options: EmbedOptions = {}
  private stage: 'preview' | 'loading' | 'destroyed' = 'preview'
  private mounted: Mounted | undefined

  constructor(readonly pre: HTMLElement, private readonly own: EmbedOptions, defaults: EmbedOptions) {
    this.query = queryOf(pre)
    this.preview = new Preview(this.query, () => { void this.load() })
    this.root.append(this.preview.element)
    // Links to the block go on working.
    if (pre.id) this.host.id = pre.id
    pre.replaceWith(this.host)
    adoptStyleSheet(css, this.root)
    this.setDefaults(defaults)
  }

  setDefaults(defaults: EmbedOptions): void {
    const { theme = 'inherit', readOnly = false, autoRun, labels } = this.options = { ...defaults, ...this.own }
    this.host.style.colorScheme = COLOR_SCHEMES[theme]
    this.preview.configure(workbenchLabels(labels), readOnly)
    this.mounted?.configure(this.options)
    if (autoRun && this.stage === 'preview') this.sight.observe(this.host)
    else this.sight.disconnect()
  }

  destroy(): void {
    this.stage = 'destroyed'
    this.sight.disconnect()
    this.mounted?.unmount()
    this.host.replaceWith(this.pre)
  }

  private async load(): Promise<void> {
    if (this.stage !== 'preview') return
    this.stage = 'loading'
    const isWanted = (): boolean => this.stage === 'loading'
    try {
      const { mount } = await import('./mount.js')
      // A click is lost if its target goes between the press and the release.
      while (this.preview.element.matches(':active')) await new Promise(requestAnimationFrame)
      if (isWanted()) this.mounted = mount(this.root, this.query, this.preview.handover(), this.options)
    } catch (error) {
      console.error(error)
      this.preview.showLoadFailure()
    }
  }
}
