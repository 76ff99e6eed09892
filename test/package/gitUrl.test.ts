import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { chromiumPages } from '../support/pages.ts'
import { installedApp, locked } from './install.ts'
import { build, expectValues, serveBuild } from './site.ts'

const app = installedApp('git', locked('vite'))
const openPage = chromiumPages()

it('an install from a git URL builds every file that the package exports', () => {
  const installed = join(app.folder, 'node_modules/hightable')
  const { exports } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'))
  const files = Object.values(exports).flatMap(target => typeof target === 'string' ? target : Object.values(target))
  expect(files.filter(file => !existsSync(join(installed, file)))).toEqual([])
})

it('an install from a git URL shows a Parquet file, decoded in a worker', async () => {
  await build(app, 'vite')
  const page = await openPage(`${await serveBuild(app, 'vite')}?file=zstd.parquet`)
  await expectValues(page)
  expect(page.workers()).toHaveLength(1)
})
