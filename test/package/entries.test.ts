import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { describe, expect, it } from 'vitest'
import { bundleSize } from '../../scripts/bundleSize.ts'
import { fromRoot } from '../../scripts/paths.ts'
import { installedApp, locked, run } from './install.ts'
import { parquetFile, SECOND_ROW } from './site.ts'

const { exports, version, peerDependenciesMeta } = JSON.parse(readFileSync(fromRoot('package.json'), 'utf8'))
const ENTRIES = Object.keys(exports).filter(path => !/\.(css|json)$/.test(path)).map(path => posix.join('hightable', path))

const app = installedApp('tarball', { ...locked('typescript', '@types/react'), esbuild: '0.28.2' })
const read = file => readFileSync(join(app.folder, file), 'utf8')
const installed = path => read(join('node_modules/hightable', exports[path].default ?? exports[path]))

function write(file, text) {
  writeFileSync(join(app.folder, file), text)
  return file
}

describe('in Node', () => {
  it.each(ENTRIES)('%s imports quietly, with no window or document', async entry => {
    expect(await run(`node ${write('importEntry.js', `import '${entry}'`)} 2>&1`, app.folder)).toBe('')
  })

  it('the table renders to a string, which hightable/style.css styles', async () => {
    const html = await run('node serverRender.js 2>&1', app.folder)
    expect(html).toMatch(/^<div [^>]*class="hightable[ "]/)
    expect(html).toContain('aria-rowcount="3"')
    expect(installed('./style.css')).toContain('.hightable')
  })

  it('a zstd file is read, and the process then ends', async () => {
    expect((await run(`node readInNode.js "${await parquetFile('zstd')}"`, app.folder)).trim()).toBe(SECOND_ROW.join())
  })
})

describe('the command, with no optional peer', () => {
  const hightable = (args, settings = '') => run(`${settings} npx --no -- hightable ${args}`, app.folder)

  it('converts a file, and queries the result', async () => {
    expect(Object.keys(peerDependenciesMeta).filter(name => existsSync(join(app.folder, 'node_modules', name)))).toEqual([])
    expect(await hightable('--version')).toBe(`${version}\n`)
    await hightable(`query "FROM '${write('pets.csv', 'name,legs\nhen,2\n猫,4\n')}'" -o pets.parquet`)
    expect(await hightable('query "FROM \'pets.parquet\' WHERE legs > 2" -f table')).toBe('name  legs\n────  ────\n猫       4\n(1 row)\n')
  })

  it('names the package that PostgreSQL or Iceberg needs', async () => {
    await expect(hightable('query "FROM users"', 'DATABASE_URL=postgres://127.0.0.1:0/none')).rejects.toThrow('npm install pg@8')
    mkdirSync(join(app.folder, 'table/metadata'), { recursive: true })
    write('table/metadata/v1.metadata.json', JSON.stringify({ 'format-version': 1, location: 'table', schema: { fields: [] } }))
    await expect(hightable('query "FROM \'./table\'"')).rejects.toThrow('npm install icebird@0.3')
  })

  it('is imported by nothing that an app can import', () => {
    const dist = 'node_modules/hightable/dist'
    const scripts = readdirSync(join(app.folder, dist), { recursive: true }).filter(name => name.endsWith('.js') && !name.startsWith('cli'))
    expect(scripts).toContain('index.js')
    expect(scripts.filter(name => /(from|import) ?\(?["'`](node:|pg["'`]|icebird|@modelcontextprotocol|[./]+cli\/)/.test(read(join(dist, name))))).toEqual([])
  })
})

describe('what an entry brings', () => {
  /** Gives the code that a bundler keeps, and the packages that it had to read. */
  async function bundle(source) {
    await run(`npx --no -- esbuild ${write('entry.js', source)} --bundle --format=esm --outfile=bundle.js --metafile=meta.json`, app.folder)
    const packages = Object.keys(JSON.parse(read('meta.json')).inputs).flatMap(file => /.*node_modules\/([^/]+)/.exec(file)?.[1] ?? [])
    return { code: read('bundle.js'), packages: [...new Set(packages)].sort() }
  }

  it('the main entry is marked as client code', () => {
    expect(installed('.')).toMatch(/^['"]use client['"]/)
  })

  it('hightable/dataframe needs no other package, and is not client code', async () => {
    expect((await bundle('export * from \'hightable/dataframe\'')).packages).toEqual(['hightable'])
    expect(installed('./dataframe')).not.toContain('use client')
  })

  it('the table needs React alone, and has no Parquet code', async () => {
    const table = await bundle('export { default } from \'hightable\'')
    expect(table.packages).toEqual(['hightable', 'react'])
    const parquet = await bundle('export * from \'hightable/parquet\'')
    for (const sign of ['DATA_PAGE', 'new Worker']) expect([sign, parquet.code.includes(sign), table.code.includes(sign)]).toEqual([sign, true, false])
  })
})

describe('the size of an import', () => {
  const sizeOf = names => bundleSize(`export { ${names} } from 'hightable'`, app.folder)

  it('the table is at most 28 kB gzipped, with its styles, and the rest of it loads on demand', async () => {
    const { first, onDemand, onDemandWith, code } = await sizeOf('default')
    expect(first).toBeLessThanOrEqual(28_000)
    // The menu's chunk, and the one that follows records.
    const atFirstKey = onDemandWith('menuitem', '`replacing`')
    expect(atFirstKey).toBeGreaterThan(0)
    expect(atFirstKey).toBeLessThanOrEqual(50_000)
    expect(onDemand).toBeLessThanOrEqual(150_000)
    expect([code.includes(':where(.hightable-cell'), code.includes('menuitem')]).toEqual([true, false])
  })

  it('unused helpers shake out, and so does an unused table', async () => {
    const [table, helpers, array] = await Promise.all(['default', 'sortableDataFrame, exportDataFrame', 'arrayDataFrame'].map(sizeOf))
    for (const sign of ['collator', 'maxCacheBytes']) expect([sign, helpers.code.includes(sign), table.code.includes(sign)]).toEqual([sign, true, false])
    for (const sign of ['collator', 'hightable-cell', '"react"']) expect([sign, array.code.includes(sign)]).toEqual([sign, false])
  })
})

describe('the types', () => {
  it('pass publint', () => run(`npx --no -- publint run --strict "${app.origin}"`, fromRoot()))

  it('pass arethetypeswrong', () => run(`npx --no -- attw "${app.origin}" --profile esm-only --exclude-entrypoints style.css`, fromRoot()))

  it.each([['preserve', 'bundler'], ['nodenext', 'nodenext']])('check in an app with module %s and resolution %s', async (module, moduleResolution) => {
    const everyEntry = write('everyEntry.ts', ENTRIES.map((entry, index) => `export * as entry${index} from '${entry}'`).join('\n'))
    const compilerOptions = { module, moduleResolution, target: 'es2022', jsx: 'react-jsx', strict: true, skipLibCheck: false, noEmit: true, types: [] }
    write('tsconfig.json', JSON.stringify({ compilerOptions, files: ['consumer.tsx', everyEntry] }))
    await run('npx --no -- tsc', app.folder)
  })
})
