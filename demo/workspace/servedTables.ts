import { TABLES_ID, type ServedTable } from '../../src/cli/view/protocol.js'

const listed = document.getElementById(TABLES_ID)?.textContent

/** The tables that were named to `hightable view`, which writes them into the page. On any other host there is no list. */
export const servedTables = listed ? JSON.parse(listed) as ServedTable[] : undefined

export function servedTable(url: string | undefined): ServedTable | undefined {
  return servedTables?.find(table => table.url === url)
}
