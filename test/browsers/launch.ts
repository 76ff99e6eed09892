import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import puppeteer from 'puppeteer-core'
import { chromiumOptions } from '../../scripts/chromium.ts'

/** Each browser resolves this name to loopback itself. Unlike localhost, it is no secure origin. */
export const PLAIN_HOST = 'table.test'

function firefoxPath() {
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap(folder => ['firefox-esr', 'firefox'].map(name => join(folder, name)))
  const path = process.env.FIREFOX_BIN ?? [...onPath, '/Applications/Firefox.app/Contents/MacOS/firefox'].find(existsSync)
  if (!path) throw new Error('No Firefox was found. Install one, or set FIREFOX_BIN.')
  return path
}

/** Both browsers lay a page out at a forced pixel ratio as they do at that zoom. */
export const LAUNCHERS = {
  Firefox: zoom => puppeteer.launch({
    browser: 'firefox',
    executablePath: firefoxPath(),
    defaultViewport: null,
    extraPrefsFirefox: {
      'layout.css.devPixelsPerPx': String(zoom),
      'network.dns.localDomains': PLAIN_HOST,
      'network.proxy.type': 0,
      'dom.security.https_first': false,
      'general.smoothScroll': false,
      // Overlay scroll bars have no thumb to drag until they are woken.
      'widget.gtk.overlay-scrollbars.enabled': false,
    },
  }),
  Chromium(zoom) {
    const { args, ...options } = chromiumOptions()
    return puppeteer.launch({
      ...options,
      defaultViewport: null,
      args: [
        ...args,
        ...process.getuid?.() === 0 ? ['--no-sandbox'] : [],
        `--force-device-scale-factor=${zoom}`,
        `--host-resolver-rules=MAP ${PLAIN_HOST} 127.0.0.1`,
        '--no-proxy-server',
        '--disable-smooth-scrolling',
      ],
    })
  },
}
