import { once } from 'node:events'
import { createServer, request } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { onTestFinished } from 'vitest'

/** Starts a subcommand that serves, for this test. Gives the child, with the `url` that it printed and its `output` so far. */
export async function startServing(hightable, args, options) {
  const child = Object.assign(hightable.start(args, options), { output: '' })
  onTestFinished(async () => {
    child.kill()
    await child.ended
  })
  const url = await new Promise((resolve, reject) => {
    function read(bytes) {
      const url = /^(?:.* is at )?(http:\/\/\S+)\s/m.exec(child.output += bytes)?.[1]
      if (url) resolve(url)
    }
    child.stdout.on('data', read)
    child.stderr.on('data', read)
    child.ended.then(({ stderr }) => reject(new Error(`It ended: ${stderr}`)))
  })
  return Object.assign(child, { url })
}

/** Unlike fetch, it sends any path and any Host as they are. */
export async function send(url, { body, ...options } = {}) {
  const [response] = await once(request(url, { agent: false, ...options }).end(body), 'response')
  const bytes = await buffer(response)
  return { status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() }
}

/** A server on loopback for this test. `asked` has the requests that it got. */
export async function ownServer(handle, create = createServer) {
  const asked = []
  const server = create((request, response) => {
    asked.push(request)
    handle(request, response)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => { server.close().closeAllConnections() })
  const { port } = server.address()
  return { asked, port, host: `127.0.0.1:${port}` }
}
