import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { chromiumPages } from '../support/pages.ts'
import { installedApp, locked } from './install.ts'
import { build, CODECS, expectValues, serveBuild, startViteDev } from './site.ts'

const STRICT_POLICY = 'script-src \'self\'; style-src \'self\''

// A minified build by webpack 5.114.1 renders no React app at all, with or without hightable.
const app = installedApp('tarball', { ...locked('vite'), webpack: '5.113.0', 'webpack-cli': '6.0.1', esbuild: '0.28.2' })
// A fallback to the page's thread warns, and a warning fails the test.
const openPage = chromiumPages()

async function expectWorker(url, workerUrl) {
  const page = await openPage(url)
  await expectValues(page)
  expect(page.workers().map(worker => worker.url())).toEqual([expect.stringMatching(workerUrl)])
}

describe('under the Vite dev server', () => {
  let server
  beforeAll(async () => {
    server = await startViteDev(app)
  })
  afterAll(() => server.stop())

  it.each(CODECS)('a %s file is decoded in a worker', codec => expectWorker(`${server.url}?file=${codec}.parquet`, /^blob:/))

  it('hightable/worker decodes it in the app\'s own worker', () => expectWorker(`${server.url}?file=zstd.parquet&own-worker`, /^http:/))
})

describe.each(['vite', 'webpack', 'esbuild'])('in a build by %s', bundler => {
  beforeAll(() => build(app, bundler))

  it.each(CODECS)('a %s file is decoded in a worker', async codec => {
    await expectWorker(`${await serveBuild(app, bundler)}?file=${codec}.parquet`, /^blob:/)
  })

  it('under a strict policy the table is styled, and the file is decoded on the page with one warning', async () => {
    const url = await serveBuild(app, bundler, STRICT_POLICY)
    const page = await openPage(`${url}?file=zstd.parquet`, { expectedProblems: /^hightable: .*blob: worker|worker from 'blob:/ })
    await expectValues(page)
    expect(page.problems.filter(problem => problem.startsWith('hightable:'))).toHaveLength(1)
    expect(page.workers()).toEqual([])
    expect(await page.getByRole('gridcell').first().evaluate(cell => getComputedStyle(cell).fontVariantNumeric)).toBe('tabular-nums')
  })

  it('under a strict policy hightable/worker decodes it in the app\'s own worker', async () => {
    await expectWorker(`${await serveBuild(app, bundler, STRICT_POLICY)}?file=zstd.parquet&own-worker`, /^http:/)
  })
})
