import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { describe, expect, it } from 'vitest'
import { fromRoot } from '../../scripts/paths.ts'
import { anchors, relativeLinks } from './markdown.ts'
import { typeErrors } from './typeErrors.ts'

const read = file => readFileSync(fromRoot(file), 'utf8').replaceAll('\r\n', '\n')

function documentation() {
  const docs = readdirSync(fromRoot('docs')).filter(name => name.endsWith('.md')).map(name => `docs/${name}`)
  return ['README.md', ...docs].map(file => ({ file, text: read(file) }))
}

function brokenLinks({ file, text }) {
  function resolves(target) {
    const [path, fragment] = target.split('#').map(decodeURIComponent)
    if (!path) return anchors(text).includes(fragment)
    const linked = posix.join(path.startsWith('/') ? '.' : posix.dirname(file), path.replace(/\?.*/, ''))
    if (linked.startsWith('..') || !existsSync(fromRoot(linked))) return false
    return !fragment || !linked.endsWith('.md') || anchors(read(linked)).includes(fragment)
  }
  return relativeLinks(text).filter(({ target }) => !resolves(target)).map(({ target, line }) => `${file}:${line}: ${target}`)
}

describe('the README and docs', () => {
  it('have examples that type-check', () => {
    expect(typeErrors(documentation())).toEqual([])
  })

  it('have links and images that resolve', () => {
    expect(documentation().flatMap(brokenLinks)).toEqual([])
  })
})

describe('a faulty page', () => {
  const page = (...lines) => ({ file: 'docs/faulty.md', text: lines.join('\n') })

  it('has each wrong example named by its line', () => {
    const errors = typeErrors([page(
      '```tsx',
      'import HighTable from \'hightable\'',
      'const table = <HighTable data={1} />',
      '```',
      '- In a list:',
      '  ```ts',
      '  console.log(table)',
      '  ```',
      '```sh',
      'npm start',
      '```',
      '```ts',
      'import { parquetDataFrame } from \'hightable/parquet\'',
      'await parquetDataFrame(\'a.parquet\')',
      '```',
    )])
    expect(errors).toEqual([expect.stringMatching(/^docs\/faulty.md:3: .*'number'/), expect.stringMatching(/^docs\/faulty.md:7: Cannot find name 'table'/)])
  })

  it('has each broken link named by its line', () => {
    expect(brokenLinks(page(
      '# The `data` prop',
      '[fine](../LICENSE) [fine](#the-data-prop) [fine](https://example.com/a.md) `[code](a.md)`',
      '![image](gone.png) [heading](#gone)',
      '<img src="gone.svg">',
      '[reference]: gone.md',
    ))).toEqual(['3: gone.png', '3: #gone', '4: gone.svg', '5: gone.md'].map(problem => `docs/faulty.md:${problem}`))
  })
})
