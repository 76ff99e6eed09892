import { execFileSync } from 'node:child_process'
import { existsSync, readdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import pg from 'pg'
import { findProgram, freePorts, OWNER, serverFolder, startServer } from './startServer.ts'

const DEBIAN = '/usr/lib/postgresql'

/** Gives the settings for a client, and `stop`. */
export async function startPostgres() {
  const initdb = findProgram('initdb', existsSync(DEBIAN) ? readdirSync(DEBIAN).map(version => join(DEBIAN, version, 'bin')) : [], 'postgresql')
  const folder = serverFolder()
  const [port] = await freePorts(1)
  const config = { host: '127.0.0.1', port, user: 'test', password: crypto.randomUUID(), database: 'postgres' }
  writeFileSync(join(folder, 'password'), config.password)
  const settings = ['--username=test', '--pwfile=password', '--auth=scram-sha-256', '--encoding=UTF8', '--locale=C', '--no-sync']
  execFileSync(initdb, ['--pgdata=data', ...settings], { ...OWNER, cwd: folder, stdio: 'pipe' })
  const stop = await startServer({
    program: join(dirname(initdb), 'postgres'),
    args: ['-D', 'data', '-h', config.host, '-p', String(port), '-k', '', '-F'],
    folder,
    stopSignal: 'SIGINT',
    async ping() {
      const client = new pg.Client(config)
      await client.connect()
      await client.end()
    },
  })
  return { config, stop }
}
