// Installs the dependencies of each folder named (default: the checkout) unless they are up to date.
// Plain JavaScript with no imports from packages, since it runs before any are there.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

/** @param {string} folder */
function install(folder) {
  const stampFile = join(folder, 'node_modules', '.installed')
  const stamp = createHash('sha256').update(readFileSync(join(folder, 'package-lock.json'))).update(process.platform + process.arch).digest('hex')
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp) return
  console.log('Installing dependencies…')
  // No package here needs its install script, and ours would build dist/ for nothing. On Windows npm needs a shell.
  const { status } = spawnSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', { cwd: folder, stdio: 'inherit', shell: true })
  if (status !== 0) process.exit(status ?? 1)
  writeFileSync(stampFile, stamp)
}

const [major, minor] = process.versions.node.split('.').map(Number)
if (major < 20 || major === 20 && minor < 19) {
  console.error(`HighTable needs Node 20.19 or later to build. This is ${process.version}.`)
  process.exit(1)
}

const root = fileURLToPath(new URL('..', import.meta.url))
for (const folder of process.argv.length > 2 ? process.argv.slice(2) : ['.']) install(join(root, folder))
