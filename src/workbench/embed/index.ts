import { Block } from './block.js'
import { attributeOptions, checkedOptions, type EmbedOptions } from './options.js'

export type { EmbedOptions }

const SELECTOR = 'pre.hightable-sql'
const blocks = new Set<Block>()
let defaults: EmbedOptions = {}

/**
 * Turns each `<pre class="hightable-sql">` in `root`, or `root` itself, into a workbench. The script does this once for the
 * whole page, so it is needed only for blocks that are added later. A block's attributes win over `options`.
 */
export function init(root: ParentNode = document, options: EmbedOptions = {}): void {
  const given = checkedOptions(options)
  const found = (root as Partial<Element>).matches?.(SELECTOR) ? [root as HTMLElement] : root.querySelectorAll<HTMLElement>(SELECTOR)
  for (const pre of found) {
    try {
      if (![...blocks].some(block => block.pre === pre)) blocks.add(new Block(pre, { ...given, ...attributeOptions(pre) }, defaults))
    } catch (error) {
      // One block's slip leaves that block as text, and the others working.
      console.error(error)
    }
  }
}

/** Changes the defaults, for the workbenches on the page and for later ones. */
export function config(options: EmbedOptions): void {
  defaults = { ...defaults, ...checkedOptions(options) }
  for (const block of blocks) block.setDefaults(defaults)
}

/** Stops the workbenches in `root`, or all of them, closes their files, and puts each `<pre>` back. */
export function destroy(root?: Node): void {
  for (const block of blocks) {
    if (root && root !== block.pre && !root.contains(block.host)) continue
    blocks.delete(block)
    block.destroy()
  }
}

function start(): void {
  const script = [...document.scripts].find(({ src }) => src === import.meta.url)
  if (script) defaults = { ...attributeOptions(script), ...defaults }
  init()
}

if (typeof document !== 'undefined') {
  if (document.readyState === 'loading') document.addEventListener('DOMContentLoaded', start)
  else start()
}
