import { exec } from 'node:child_process'
import { cpSync, existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { afterAll, beforeAll } from 'vitest'
import { fromRoot } from '../../scripts/paths.ts'
import { userEnvironment } from '../support/pages.ts'

/** Gives what the command printed. A failure carries all of its output, since many tools report on stdout. */
export function run(command, cwd) {
  // Git's variables, which a hook sets, would point these commands at the checkout's own repository.
  const env = Object.fromEntries(Object.entries(userEnvironment()).filter(([name]) => !/^GIT_(DIR|WORK_TREE|INDEX_FILE)$/.test(name)))
  return new Promise((resolve, reject) => {
    exec(command, { cwd, env, maxBuffer: 2 ** 26 }, (error, stdout, stderr) => {
      if (error) reject(new Error(`${command} failed:\n${stdout}\n${stderr}`))
      else resolve(stdout)
    })
  })
}

/** Packages at the versions that this checkout is locked to. */
export function locked(...names) {
  const { packages } = JSON.parse(readFileSync(fromRoot('package-lock.json'), 'utf8'))
  return Object.fromEntries(names.map(name => [name, packages[`node_modules/${name}`].version]))
}

/** The work tree as a commit of it would be: with its edits, without what git ignores. */
async function copyWorkTree(folder) {
  const files = await run('git ls-files -z --cached --others --exclude-standard', fromRoot())
  for (const file of files.split('\0').filter(file => file && existsSync(fromRoot(file)))) cpSync(fromRoot(file), join(folder, file))
}

/** Each turns a copy of the work tree into something that npm can install. Neither has a dist/, so `prepare` has to build it. */
const ORIGINS = {
  async tarball(source) {
    symlinkSync(fromRoot('node_modules'), join(source, 'node_modules'), 'junction')
    return join(source, (await run('npm pack', source)).trim().split('\n').at(-1))
  },
  async git(source) {
    await run('git init --quiet && git add --all', source)
    await run('git -c user.name=Test -c user.email=test@example.com -c commit.gpgsign=false commit --quiet --no-verify --message Snapshot', source)
    return `git+${pathToFileURL(source)}`
  },
}

/** For the tests of one file: the project in app/, outside the checkout, with hightable and these packages installed. */
export function installedApp(origin, packages) {
  const app = {}
  let temporary
  beforeAll(async () => {
    temporary = realpathSync(mkdtempSync(join(tmpdir(), 'hightable-package-')))
    const source = join(temporary, 'source')
    await copyWorkTree(source)
    app.origin = await ORIGINS[origin](source)
    app.folder = join(temporary, 'app')
    cpSync(fromRoot('test/package/app'), app.folder, { recursive: true })
    const dependencies = { ...locked('react', 'react-dom'), ...packages }
    writeFileSync(join(app.folder, 'package.json'), JSON.stringify({ private: true, type: 'module', dependencies }))
    await run(`npm install --prefer-offline --no-audit --no-fund "${app.origin}"`, app.folder)
  })
  afterAll(() => rmSync(temporary, { recursive: true, force: true, maxRetries: 3 }))
  return app
}
