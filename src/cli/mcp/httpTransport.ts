import type { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js'
import { WebStandardStreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js'
import { createHash, timingSafeEqual } from 'node:crypto'
import { createServer, type IncomingHttpHeaders, type IncomingMessage, type Server, type ServerResponse } from 'node:http'
import { toError } from '../../async/errors.js'
import { isAddress, isLoopback, parseHost } from '../hosts.js'

export interface Admission {
  token: string | undefined
  /** What clients may call the server, besides the names of loopback. */
  serverNames: string[]
  listensBeyondLoopback: boolean
}

export interface Refusal { status: number, message: string, headers?: Record<string, string> }

/** Of equal length whatever was sent, which a comparison in constant time needs. */
const digest = (text: string): Buffer => createHash('sha256').update(text).digest()

/** Why a request may not reach the tools, if it may not. */
export function refusalOf({ host, origin, authorization = '' }: IncomingHttpHeaders, { token, serverNames, listensBeyondLoopback }: Admission): Refusal | undefined {
  const isOwnName = (hostname: string): boolean => isLoopback(hostname) || serverNames.includes(hostname)
  const hostname = parseHost(host)?.hostname ?? ''
  // A site can point its own name at this machine, but an address is no name of its own.
  if (!isOwnName(hostname) && !(listensBeyondLoopback && isAddress(hostname))) {
    return { status: 403, message: 'The Host header does not name this server. To give it another name, start it with --server-name.' }
  }
  if (origin !== undefined && !isOwnName(parseHost(/^https?:\/\/(.*)/.exec(origin)?.[1])?.hostname ?? '')) {
    return { status: 403, message: 'The Origin header names another site, whose pages may not call this server.' }
  }
  if (token !== undefined && !timingSafeEqual(digest(/^Bearer +(.*)/i.exec(authorization)?.[1] ?? ''), digest(token))) {
    return { status: 401, message: 'This server needs its token, in the header "Authorization: Bearer <token>".', headers: { 'www-authenticate': 'Bearer' } }
  }
  return undefined
}

const MAX_BODY_BYTES = 2 ** 20
/** JSON-RPC's code for an error that the server defines. */
const SERVER_ERROR = -32000

function refuse(response: ServerResponse, { status, message, headers }: Refusal): void {
  response.writeHead(status, { 'content-type': 'application/json', ...headers })
  response.end(JSON.stringify({ jsonrpc: '2.0', id: null, error: { code: SERVER_ERROR, message } }))
}

function misuseOf({ url = '', method }: IncomingMessage): Refusal | undefined {
  if (url.split('?')[0] !== '/') return { status: 404, message: 'The MCP endpoint is at /.' }
  // To a client, this answer to a GET means that there is no stream of the server's own messages.
  if (method !== 'POST') return { status: 405, message: 'Send MCP messages by POST.', headers: { allow: 'POST' } }
  return undefined
}

/** Gives nothing if it is too long. The rest is still taken in, so that the client gets to read the answer. */
async function readBody(request: IncomingMessage): Promise<Buffer<ArrayBuffer> | undefined> {
  const chunks: Buffer[] = []
  let length = 0
  for await (const chunk of request as AsyncIterable<Buffer>) if ((length += chunk.length) <= MAX_BODY_BYTES) chunks.push(chunk)
  return length <= MAX_BODY_BYTES ? Buffer.concat(chunks) : undefined
}

async function answer(request: IncomingMessage, response: ServerResponse, newServer: () => McpServer): Promise<void> {
  const body = await readBody(request)
  if (!body) {
    refuse(response, { status: 413, message: `A message may have at most ${MAX_BODY_BYTES} bytes.` })
    return
  }
  const server = newServer()
  // Closing it stops the calls of a client that has gone.
  response.on('close', () => void server.close())
  const transport = new WebStandardStreamableHTTPServerTransport({ enableJsonResponse: true })
  await server.connect(transport)
  // The SDK insists on two headers that curl does not send. A web page gains nothing by this, since its POST has an Origin.
  const headers = new Headers({ accept: 'application/json, text/event-stream', 'content-type': 'application/json' })
  const version = request.headers['mcp-protocol-version']
  if (typeof version === 'string') headers.set('mcp-protocol-version', version)
  const reply = await transport.handleRequest(new Request('http://localhost/', { method: 'POST', headers, body }))
  const text = await reply.text()
  response.writeHead(reply.status, Object.fromEntries(reply.headers)).end(text)
}

/** Streamable HTTP with no sessions: each request gets an MCP server of its own, so none has to begin with `initialize`. */
export function httpServer(newServer: () => McpServer, admission: Admission): Server {
  return createServer((request, response) => {
    const refusal = refusalOf(request.headers, admission) ?? misuseOf(request)
    if (refusal) refuse(response, refusal)
    else answer(request, response, newServer).catch((error: unknown) => { refuse(response, { status: 500, message: toError(error).message }) })
  })
}
