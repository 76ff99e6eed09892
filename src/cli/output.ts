import { randomBytes } from 'node:crypto'
import { constants, fstatSync, rmSync, writeFileSync } from 'node:fs'
import { access, open, realpath, rename, stat, type FileHandle } from 'node:fs/promises'
import { Socket } from 'node:net'
import { dirname, join } from 'node:path'
import { isatty } from 'node:tty'
import { getSystemErrorMap } from 'node:util'
import { abortable, throwIfAborted } from '../async/abort.js'
import { toError } from '../async/errors.js'

/** Whoever reads our output has gone, as `head` does. */
export class ClosedPipeError extends Error {}

export interface Destination {
  kind: 'terminal' | 'pipe' | 'file'
  /** Resolves once there is room for more. */
  write(bytes: Uint8Array): Promise<void>
  /** The output is whole. */
  commit(): Promise<void>
  /** Removes what was not committed. */
  close(): Promise<void>
}

function failureOf(name: string): (cause: unknown) => never {
  return cause => {
    const { code, errno = 0 } = Object(cause) as Partial<NodeJS.ErrnoException>
    if (code === 'EPIPE' || code === 'ECONNRESET') throw new ClosedPipeError()
    // Node's own message would name the temporary file.
    throw new Error(`Could not write ${name}: ${getSystemErrorMap().get(errno)?.[1] ?? toError(cause).message}.`, { cause })
  }
}

function kindOf(descriptor: number): Destination['kind'] {
  return isatty(descriptor) ? 'terminal' : fstatSync(descriptor).isFile() ? 'file' : 'pipe'
}

export function standardOutput(): Destination {
  const write = (bytes: Uint8Array): Promise<void> => new Promise((resolve, reject) => {
    if (process.stdout instanceof Socket) {
      process.stdout.write(bytes, error => { if (error) reject(error); else resolve() })
      return
    }
    // For a file or a device, Node's stream drops what the system leaves of a write. This goes on, and so meets the error.
    writeFileSync(1, bytes)
    resolve()
  })
  return { kind: kindOf(1), write: bytes => write(bytes).catch(failureOf('the output')), commit: () => Promise.resolve(), close: () => Promise.resolve() }
}

/** A text on stdout. It fails unless all of it is written, or nobody is left to read it. */
export async function print(text: string | Uint8Array): Promise<void> {
  await standardOutput().write(Buffer.from(text)).catch((error: unknown) => { if (!(error instanceof ClosedPipeError)) throw error })
}

/** A device or a named pipe, which a rename would destroy. */
function inPlace(file: FileHandle, fail: (cause: unknown) => never): Destination {
  // Closing would wait for a write that a full pipe holds up.
  return { kind: kindOf(file.fd), write: bytes => file.writeFile(bytes).catch(fail), commit: () => file.close().catch(fail), close: () => Promise.resolve() }
}

/** Writes beside `path` and renames at the end, so a file that is there stays as it is until then, and may be a table of the query. */
export async function outputFile(path: string, signal: AbortSignal): Promise<Destination> {
  if (/^\/dev\/(stdout|fd\/1)$/.test(path)) return standardOutput()
  const fail = failureOf(JSON.stringify(path))
  const existing = await stat(path).catch(() => undefined)
  // A named pipe opens only once it has a reader.
  if (existing && !existing.isFile() || /[/\\]$/.test(path)) return inPlace(await abortable(open(path, 'w').catch(fail), signal), fail)
  // A rename would replace a link itself, and a file that is protected from writing.
  const target = existing ? await realpath(path) : path
  if (existing) await access(target, constants.W_OK).catch(fail)
  const temporary = join(dirname(target), `.hightable-${randomBytes(6).toString('hex')}.tmp`)
  const remove = (): void => { rmSync(temporary, { force: true }) }
  const file = await open(temporary, 'wx', existing ? 0o600 : 0o666).catch(fail)
  process.on('exit', remove)
  return {
    kind: 'file',
    write: bytes => file.writeFile(bytes).catch(fail),
    async commit() {
      // Not every file system has modes.
      if (existing) await file.chmod(existing.mode & 0o777).catch(() => undefined)
      await file.sync().then(() => file.close()).catch(fail)
      throwIfAborted(signal)
      await rename(temporary, target).catch(fail)
    },
    async close() {
      await file.close().catch(() => undefined)
      remove()
      process.off('exit', remove)
    },
  }
}
