import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it, onTestFinished } from 'vitest'
import { cellAt, chromiumPages, startServer } from '../support/pages.ts'
import { installedApp, locked, run } from './install.ts'

const app = installedApp('tarball', {})
const openPage = chromiumPages()

describe('the command, installed from the tarball', () => {
  it('serves the viewer, which is small and needs no other package', async () => {
    writeFileSync(join(app.folder, 'pets.csv'), 'name,legs\nhen,2\n')
    const { url, stop } = await startServer('npx --no -- hightable view pets.csv', app.folder)
    onTestFinished(stop)
    const page = await openPage(url)
    await expect.poll(() => cellAt(page, 0, 0).textContent()).toBe('hen')
    const assets = join(app.folder, 'node_modules/hightable/dist/viewer/assets')
    expect(readdirSync(assets).reduce((bytes, name) => bytes + statSync(join(assets, name)).size, 0)).toBeLessThan(3e6)
  })

  it('serves MCP once the package that it asks for is there', async () => {
    const sdk = '@modelcontextprotocol/sdk'
    expect(existsSync(join(app.folder, 'node_modules', sdk))).toBe(false)
    await expect(run('npx --no -- hightable mcp --stdio', app.folder)).rejects.toThrow(`npm install ${sdk}`)
    await run(`npm install --prefer-offline --no-audit --no-fund ${sdk}@${locked(sdk)[sdk]}`, app.folder)
    writeFileSync(join(app.folder, 'birds.csv'), 'name,legs\nowl,2\n')
    const { url, stop } = await startServer('npx --no -- hightable mcp --port 0', app.folder)
    onTestFinished(stop)
    const params = { name: 'query', arguments: { query: 'SELECT * FROM "birds.csv"' } }
    const response = await fetch(url, { method: 'POST', body: JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params }) })
    expect((await response.json()).result.content[0].text).toMatch('| owl | 2 |')
  })
})
