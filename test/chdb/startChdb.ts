import { Session } from 'chdb'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'

/** A current ClickHouse, in this process, behind as much of its HTTP interface as the clients use. Gives its URL, and `stop`. */
export async function startChdb() {
  const session = new Session()
  // The zone is not UTC, so that a timestamp that is read as local time shows.
  session.query('SET session_timezone = \'Pacific/Auckland\', enable_nullable_tuple_type = 1, max_threads = 2')
  let last = Promise.resolve()

  async function answer(request, response) {
    const sql = await text(request)
    try {
      response.end((await session.queryAsync(sql, { format: 'JSONCompact' })).bytes())
    } catch (error) {
      response.writeHead(500).end(error.message.slice(error.message.indexOf('Code: ')))
    }
  }

  // A session takes one statement at a time.
  const server = createServer((request, response) => { last = last.then(() => answer(request, response)) }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    async stop() {
      server.close().closeAllConnections()
      await last
      session.close()
    },
  }
}
