import { spawn } from 'node:child_process'

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = { darwin: ['open'], win32: ['rundll32', 'url.dll,FileProtocolHandler'] }

/** Shows an address in the program that `BROWSER` names, or in the system's own browser. No shell sees it. */
export function openBrowser(url: string, onFailure: () => void): void {
  const { BROWSER } = process.env
  const [program, ...args] = BROWSER ? [BROWSER] : OPENERS[process.platform] ?? ['xdg-open']
  // Detached, so that Ctrl+C does not end the browser too.
  spawn(program, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', onFailure)
    .on('exit', code => { if (code) onFailure() })
    .unref()
}
