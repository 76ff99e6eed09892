import { toError } from '../async/errors.js'
import type { LoadOnDemand, OnDemand } from './onDemand.js'
import type { ScriptName } from './onDemandScripts.js'
import { SCRIPT_REFUSED } from './protocol.js'
import { serveFile, type PageChannel } from './serveFile.js'

async function importFromPage(page: PageChannel, name: ScriptName): Promise<unknown> {
  const url = URL.createObjectURL(new Blob([await page.call('script', name)], { type: 'text/javascript' }))
  try {
    return await import(/* @vite-ignore */ url)
  } catch (cause) {
    const message = `The worker may not load its ${name} reader from a blob: URL. Supply a worker with the \`worker\` option. ${toError(cause).message}`
    throw Object.assign(new Error(message, { cause }), { name: SCRIPT_REFUSED })
  } finally {
    URL.revokeObjectURL(url)
  }
}

/** Runs a worker that ships as text. It has no address to import from, so the page sends it each module but `bundled` as text too. */
export function serveInline(bundled: Partial<OnDemand>): void {
  const modules = new Map(Object.entries(bundled).map(([name, module]) => [name, Promise.resolve<unknown>(module)]))
  serveFile(globalThis as never, page => (name => {
    const module = modules.get(name) ?? importFromPage(page, name as ScriptName)
    modules.set(name, module)
    module.catch(() => modules.delete(name))
    return module
  }) as LoadOnDemand)
}
