import { playwright } from '@vitest/browser-playwright'
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config'
import { chromiumOptions } from './scripts/chromium.ts'
import { fromSource } from './scripts/fromSource.ts'

const MINUTE = 60_000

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
      sequence: { groupOrder: 2 },
    },
  }
}

export default defineConfig({
  test: {
    projects: [
      {
        ...fromSource(),
        test: {
          name: 'node',
          include: ['test/**/*.test.{ts,tsx}'],
          exclude: ['**/*.browser.test.*', 'test/{viewer,package,storybook,firefox}/**'],
          setupFiles: 'test/support/setup.ts',
          testTimeout: MINUTE,
          hookTimeout: MINUTE,
        },
      },
      {
        ...fromSource(),
        // Found late, these would make Vite reload the page in the middle of a test.
        optimizeDeps: { entries: ['test/**/*.browser.test.{ts,tsx}'], include: ['react/jsx-dev-runtime', 'react-dom/server'] },
        test: {
          name: 'browser',
          include: ['test/**/*.browser.test.{ts,tsx}'],
          setupFiles: ['test/support/setup.ts', 'test/support/browserSetup.ts'],
          testTimeout: MINUTE,
          expect: { poll: { timeout: 10_000, interval: 20 } },
          fileParallelism: false,
          sequence: { groupOrder: 1 },
          browser: {
            enabled: true,
            headless: true,
            screenshotFailures: false,
            viewport: { width: 1000, height: 700 },
            provider: playwright({ launchOptions: chromiumOptions(), contextOptions: { viewport: { width: 1000, height: 700 } } }),
            instances: [{ browser: 'chromium' }],
          },
        },
      },
      endToEnd('viewer', 3 * MINUTE),
      endToEnd('package', 10 * MINUTE),
      endToEnd('storybook', 10 * MINUTE),
    ],
  },
})
