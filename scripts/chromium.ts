import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { delimiter, join } from 'node:path'
import { brotliDecompressSync } from 'node:zlib'
import { chromium, type Browser, type LaunchOptions } from 'playwright'
import { fromRoot } from './paths.ts'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome', 'chrome.exe']
const PACKAGED = '@sparticuz/chromium'
const PACKAGED_VERSION = '147.0.0'

function usualPlaces(): string[] {
  const { PATH = '', PROGRAMFILES, 'PROGRAMFILES(X86)': PROGRAMFILES_X86, LOCALAPPDATA } = process.env
  return [
    ...PATH.split(delimiter).filter(Boolean).flatMap(folder => NAMES.map(name => join(folder, name))),
    '/opt/google/chrome/chrome',
    '/snap/bin/chromium',
    ...['/', homedir()].flatMap(base => ['Google Chrome', 'Chromium'].map(name => join(base, `Applications/${name}.app/Contents/MacOS/${name}`))),
    ...[PROGRAMFILES, PROGRAMFILES_X86, LOCALAPPDATA].flatMap(base => base ? join(base, 'Google/Chrome/Application/chrome.exe') : []),
    chromium.executablePath(),
  ]
}

function run(command: string, cwd: string): void {
  if (spawnSync(command, { cwd, stdio: 'inherit', shell: true }).status !== 0) {
    throw new Error(`No Chrome or Chromium was found, and "${command}" failed. Install one, or set CHROME_BIN.`)
  }
}

/** A build that comes from the npm registry with the libraries and fonts it needs, so it runs on a bare Linux. */
function packagedChromium(): LaunchOptions {
  const folder = fromRoot('.cache', `chromium-${PACKAGED_VERSION}`)
  const executablePath = join(folder, 'chromium')
  if (!existsSync(executablePath)) {
    console.log('No Chrome or Chromium was found. Getting one…')
    mkdirSync(folder, { recursive: true })
    writeFileSync(join(folder, 'package.json'), '{}')
    run(`npm install --ignore-scripts --no-audit --no-fund ${PACKAGED}@${PACKAGED_VERSION}`, folder)
    const unpacked = (name: string): Buffer => brotliDecompressSync(readFileSync(join(folder, 'node_modules', PACKAGED, 'bin', `${name}.br`)))
    for (const name of ['al2023.tar', 'fonts.tar', 'swiftshader.tar']) {
      writeFileSync(join(folder, name), unpacked(name))
      run(`tar -xf ${name}`, folder)
    }
    writeFileSync(join(folder, 'fonts.conf'), '<fontconfig><dir prefix="relative">fonts</dir><cachedir prefix="xdg">fontconfig</cachedir></fontconfig>')
    writeFileSync(`${executablePath}.partial`, unpacked('chromium'), { mode: 0o755 })
    renameSync(`${executablePath}.partial`, executablePath)
  }
  return { executablePath, env: { ...process.env, LD_LIBRARY_PATH: join(folder, 'lib'), FONTCONFIG_PATH: folder } }
}

function findOrGet(): LaunchOptions {
  const { CHROME_BIN } = process.env
  if (CHROME_BIN && !existsSync(CHROME_BIN)) throw new Error(`CHROME_BIN names ${CHROME_BIN}, which does not exist.`)
  if (CHROME_BIN) return { executablePath: CHROME_BIN }
  // Ubuntu's chromium-browser may be a script that only tells you to install the snap.
  const works = (path: string): boolean => process.platform === 'win32' || spawnSync(path, ['--version']).status === 0
  const installed = usualPlaces().find(path => existsSync(path) && works(path))
  if (installed) return { executablePath: installed }
  if (process.platform === 'linux' && process.arch === 'x64') return packagedChromium()
  run('npx playwright install chromium', fromRoot())
  return { executablePath: chromium.executablePath() }
}

/** How to start an installed Chrome or Chromium. Where there is none, this gets one. */
export function chromiumOptions(): LaunchOptions {
  return {
    ...findOrGet(),
    args: ['--disable-background-networking', '--disable-component-update', '--disable-sync'],
    // Tests drag the thumb, and scroll bars take room from the rows.
    ignoreDefaultArgs: ['--hide-scrollbars'],
  }
}

export function launchChromium(): Promise<Browser> {
  return chromium.launch(chromiumOptions())
}
