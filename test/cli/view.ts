import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { beforeAll } from 'vitest'
import { sqlString, withDuckDb } from '../../scripts/duckdb.ts'
import { viewerAssets } from '../../scripts/viewerBuild.ts'
import { duckRows, readerOf } from '../site/site.ts'
import { chromiumPages } from '../support/pages.ts'
import { builtCommand } from './command.ts'
import { send, startServing } from './serving.ts'

/** The real command with the viewer that ships beside it. */
export function commandWithViewer() {
  const hightable = builtCommand()
  beforeAll(async () => {
    mkdirSync(join(hightable.dist, 'viewer/assets'), { recursive: true })
    for (const { fileName, source } of await viewerAssets()) writeFileSync(join(hightable.dist, fileName), source)
  })
  return Object.assign(hightable, {
    at: name => join(hightable.folder, name),
    copy(sql, name, options = '') {
      mkdirSync(dirname(hightable.at(name)), { recursive: true })
      return withDuckDb(duck => duck.run(`COPY (${sql}) TO ${sqlString(hightable.at(name))} ${options}`))
    },
    /** Gives the running command, with its `url` and the `tables` that its page lists. */
    async view(args, options) {
      const child = await startServing(hightable, ['view', ...args], options)
      return Object.assign(child, { tables: JSON.parse(/id="served-tables">(.*?)<\/script>/.exec((await send(child.url)).text)[1]) })
    },
  })
}

/** Gives a function that opens an address in Chromium, with the means to read and drive the viewer. */
export function viewerPages() {
  const openPage = chromiumPages()
  return async (url, options) => {
    const page = await openPage(url, options)
    page.setDefaultTimeout(20_000)
    return Object.assign(page, readerOf(page))
  }
}

/** DuckDB's answer, as cells show it. */
export async function firstColumn(sql) {
  return (await duckRows(sql)).map(([value]) => String(value))
}
