import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { afterAll, beforeAll } from 'vitest'
import { cliChunks } from '../../scripts/cliBuild.ts'
import { fromRoot } from '../../scripts/paths.ts'

/**
 * For the tests of one file: the real command, built into `dist`, and an empty `folder` that it runs in.
 * It never sees the user's own database.
 */
export function builtCommand() {
  const children = new Set()
  const command = {
    dist: '',
    main: '',
    folder: '',
    /** Gives the child, with `ended`, which resolves to its status, signal and output. `node` are options for Node itself. */
    start(args, { env = {}, node = [], program = [process.execPath, ...node, command.main], ...options } = {}) {
      const inherited = Object.entries(process.env).filter(([name]) => !/^(DATABASE_URL|PG.*|PORT|HOST|NODE_OPTIONS)$/.test(name))
      const child = spawn(program[0], [...program.slice(1), ...args], { cwd: command.folder, env: { ...Object.fromEntries(inherited), ...env }, ...options })
      const output = { stdout: [], stderr: [] }
      for (const name of ['stdout', 'stderr']) child[name]?.on('data', bytes => output[name].push(bytes))
      children.add(child)
      const ended = once(child, 'close').then(([status, signal]) => {
        children.delete(child)
        return { status, signal, stdout: Buffer.concat(output.stdout).toString(), stderr: Buffer.concat(output.stderr).toString() }
      })
      return Object.assign(child, { ended })
    },
    run(args, { input = '', ...options } = {}) {
      const child = command.start(args, options)
      // A command that reads no input may have ended already.
      child.stdin?.on('error', () => undefined).end(input)
      return child.ended
    },
    /** Writes a file below `folder`, and gives its path. */
    write(name, content) {
      const path = join(command.folder, name)
      mkdirSync(dirname(path), { recursive: true })
      writeFileSync(path, content)
      return path
    },
  }

  beforeAll(async () => {
    // Inside the checkout, where its imports resolve.
    mkdirSync(fromRoot('.cache'), { recursive: true })
    command.dist = mkdtempSync(fromRoot('.cache', 'cli-'))
    command.main = join(command.dist, 'cli/main.js')
    command.folder = realpathSync(mkdtempSync(join(tmpdir(), 'hightable-cli-')))
    mkdirSync(dirname(command.main))
    for (const { fileName, code } of await cliChunks()) writeFileSync(join(command.dist, fileName), code)
  })

  afterAll(async () => {
    for (const child of children) child.kill('SIGKILL')
    await Promise.all([...children].map(child => child.ended))
    for (const folder of [command.dist, command.folder]) rmSync(folder, { recursive: true, force: true })
  })
  return command
}
