import { playwright } from '@vitest/browser-playwright'
import type { Alias } from 'vite'
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config'
import { chromiumOptions } from './scripts/chromium.ts'
import { fromSource } from './scripts/fromSource.ts'
import { holdRequests, releaseRequests } from './scripts/holdRequests.ts'
import { fromRoot } from './scripts/paths.ts'

const MINUTE = 60_000
/** Real input and real frames race on a busy machine. The report names each test that needed another try. */
const BROWSER_RETRIES = process.env.CI ? 1 : 0

/** Tests that start a server and drive a browser from Node. */
function endToEnd(name: string, timeout: number): TestProjectInlineConfiguration {
  return {
    test: {
      name,
      include: [`test/${name}/*.test.ts`],
      testTimeout: timeout,
      hookTimeout: timeout,
      expect: { poll: { timeout: 20_000 } },
      fileParallelism: false,
      retry: BROWSER_RETRIES,
      sequence: { groupOrder: 2 },
    },
  }
}

const OTHER_PROJECTS = 'test/{viewer,site,package,storybook,browsers,react18,chdb,servers,cli,released}/**'
/** What an app is built on: live rows, filters, heights, editing and groups. */
const APP_TESTS = 'test/app/**'
const SLOW_FILE_TESTS = [
  'test/{io/http,formats,formats/parquet/write,stacks}/*.test.ts',
  'test/formats/parquet/{damage,lazyPath,passes,parquetTesting,values}.test.ts',
]

function inNode(name: string, include: string[], exclude: string[]): TestProjectInlineConfiguration {
  // The default leaves a core free, which on two cores is half of them.
  const maxWorkers = '100%'
  return { ...fromSource(), test: { name, include, exclude, maxWorkers, setupFiles: 'test/support/setup.ts', testTimeout: MINUTE, hookTimeout: MINUTE } }
}

/** Tests that run inside Chromium. */
function inBrowser(name: string, include: string[], alias: Alias[] = [], exclude: string[] = []): TestProjectInlineConfiguration {
  const { plugins, resolve } = fromSource()
  return {
    plugins,
    resolve: { alias: [...resolve.alias as Alias[], ...alias] },
    // Found late, these would make Vite reload the page in the middle of a test.
    optimizeDeps: { entries: include, include: ['react/jsx-dev-runtime', 'react-dom/server'] },
    test: {
      name,
      include,
      exclude,
      setupFiles: ['test/support/setup.ts', 'test/support/browserSetup.ts'],
      testTimeout: MINUTE,
      expect: { poll: { timeout: 10_000, interval: 20 } },
      fileParallelism: false,
      retry: BROWSER_RETRIES,
      sequence: { groupOrder: 1 },
      browser: {
        enabled: true,
        headless: true,
        screenshotFailures: false,
        viewport: { width: 1000, height: 700 },
        provider: playwright({ launchOptions: chromiumOptions(), contextOptions: { viewport: { width: 1000, height: 700 } } }),
        commands: { holdRequests, releaseRequests },
        instances: [{ browser: 'chromium' }],
      },
    },
  }
}

export default defineConfig({
  test: {
    projects: [
      inNode('node', ['test/**/*.test.{ts,tsx}'], [...SLOW_FILE_TESTS, '**/*.browser.test.*', OTHER_PROJECTS, APP_TESTS]),
      inNode('files', SLOW_FILE_TESTS, ['**/*.browser.test.*']),
      inBrowser('browser', ['test/**/*.browser.test.{ts,tsx}'], [], [APP_TESTS, '**/node_modules/**']),
      inNode('appNode', [`${APP_TESTS}/*.test.{ts,tsx}`], ['**/*.browser.test.*']),
      inBrowser('appBrowser', [`${APP_TESTS}/*.browser.test.{ts,tsx}`]),
      inBrowser('react18', ['test/{react,features,workbench}/*.browser.test.tsx', 'test/react18/*.test.ts'], [
        { find: /^(react|react-dom)(?=\/|$)/, replacement: fromRoot('test/react18/node_modules/$1') },
      ]),
      endToEnd('viewer', 3 * MINUTE),
      endToEnd('site', 3 * MINUTE),
      endToEnd('browsers', 3 * MINUTE),
      { ...fromSource(), test: { ...endToEnd('servers', 3 * MINUTE).test, setupFiles: 'test/support/setup.ts' } },
      endToEnd('cli', 3 * MINUTE),
      { test: { ...endToEnd('released', 3 * MINUTE).test, provide: { chromium: chromiumOptions() } } },
      endToEnd('package', 10 * MINUTE),
      endToEnd('storybook', 10 * MINUTE),
    ],
  },
})
