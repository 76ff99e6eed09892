import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { chownSync, existsSync, mkdtempSync, rmSync } from 'node:fs'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { setTimeout } from 'node:timers/promises'

/** Neither server may run as root. */
export const OWNER = process.getuid() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : {}

function idOf(flag) {
  return Number(execFileSync('id', [flag, 'nobody']))
}

/** Looks in `folders`, and then on the PATH. */
export function findProgram(name, folders, debianPackage) {
  const path = [...folders, ...process.env.PATH.split(delimiter)].map(folder => join(folder, name)).find(existsSync)
  if (!path) throw new Error(`These tests need ${name}. On Debian: apt-get install ${debianPackage}`)
  return path
}

export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'))
  await Promise.all(servers.map(server => once(server, 'listening')))
  const ports = servers.map(server => server.address().port)
  await Promise.all(servers.map(server => once(server.close(), 'close')))
  return ports
}

export function serverFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'hightable-server-'))
  if (OWNER.uid) chownSync(folder, OWNER.uid, OWNER.gid)
  return folder
}

/** Runs a server until `ping` resolves. Gives the function that stops it and removes its folder. */
export async function startServer({ program, args, folder, ping, stopSignal }) {
  const child = spawn(program, args, { ...OWNER, cwd: folder, stdio: ['ignore', 'ignore', 'pipe'] })
  const kill = () => child.kill(stopSignal)
  const exited = once(child, 'exit')
  let log = ''
  child.stderr.on('data', text => { log = (log + text).slice(-4000) })
  process.once('exit', kill)

  async function stop() {
    process.off('exit', kill)
    kill()
    await exited
    rmSync(folder, { recursive: true, force: true })
  }

  for (let tries = 0; tries < 600 && child.exitCode === null; tries++) {
    if (await ping().then(() => true, () => false)) return stop
    await setTimeout(100)
  }
  await stop()
  throw new Error(`${program} did not start:\n${log}`)
}
