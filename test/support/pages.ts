import { spawn } from 'node:child_process'
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest'
import { launchChromium } from '../../scripts/chromium.ts'

/** One Chromium for the file. Gives a function that opens a page, on which any error or warning fails the test. */
export function chromiumPages() {
  let browser
  beforeAll(async () => {
    browser = await launchChromium()
  })
  afterAll(() => browser.close())

  return async function openPage(url, { expectedProblems, ...options } = {}) {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, ...options })
    const problems = []
    page.on('pageerror', error => problems.push(error.message))
    page.on('console', message => ['error', 'warning'].includes(message.type()) && problems.push(message.text()))
    onTestFinished(async () => {
      await page.close()
      expect(problems.filter(problem => !expectedProblems?.test(problem))).toEqual([])
    })
    await page.goto(url)
    return Object.assign(page, { problems })
  }
}

/** Without what Vitest and npm add, as in a user's own shell. */
export function userEnvironment() {
  const added = /^(NODE_ENV|VITEST|MODE$|DEV$|PROD$|SSR$|TEST$|BASE_URL|npm_(?!config_(registry|cache)))/
  const inherited = Object.entries(process.env).filter(([name]) => !added.test(name))
  return { ...Object.fromEntries(inherited), NO_COLOR: '1' }
}

/** Starts a server by its command, and waits for the address that it prints. */
export function startServer(command, cwd, env = {}) {
  const child = spawn(command, { cwd, shell: true, detached: true, env: { ...userEnvironment(), ...env } })
  const stop = () => process.platform === 'win32' ? spawn('taskkill', ['/pid', String(child.pid), '/t', '/f']) : process.kill(-child.pid)
  return new Promise((resolve, reject) => {
    let output = ''
    function read(data) {
      const url = /http:\/\/\S+(?=\s)/.exec(output += data)?.[0]
      if (url) resolve({ url, stop })
    }
    child.stdout.on('data', read)
    child.stderr.on('data', read)
    child.on('exit', () => reject(new Error(`${command} ended:\n${output}`)))
  })
}

export function cellAt(page, row, column) {
  return page.locator(`[role=row][aria-rowindex="${row + 2}"] > [aria-colindex="${column + 2}"]`)
}
