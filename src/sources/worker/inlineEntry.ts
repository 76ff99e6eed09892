// The worker that ships as text. It has no address to import from, so the page sends it each module as text too.
import type { LoadModule, OnDemand } from '../onDemand.js'
import { serveFile, type PageChannel } from './serveFile.js'

async function importFromPage(page: PageChannel, name: keyof OnDemand): Promise<unknown> {
  const url = URL.createObjectURL(new Blob([await page.call('script', name)], { type: 'text/javascript' }))
  try {
    return await import(/* @vite-ignore */ url)
  } finally {
    URL.revokeObjectURL(url)
  }
}

serveFile(globalThis as never, page => (name => importFromPage(page, name)) as LoadModule)
