// Run it after a change to the WebAssembly text. The result is committed, so that the source needs no loader for it.
import { readFileSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import loadWabt from 'wabt'
import { fromRoot } from './paths.ts'

const SOURCE = fromRoot('src/io/codecs/snappyTags.wat')
export const COMPILED = fromRoot('src/io/codecs/snappyTagsBinary.ts')

export async function compiledText(): Promise<string> {
  const module = (await loadWabt()).parseWat(SOURCE, readFileSync(SOURCE, 'utf8'))
  module.validate()
  const lines = Buffer.from(module.toBinary({}).buffer).toString('base64').match(/.{1,120}/g) ?? []
  const parts = lines.map(line => `  '${line}',\n`).join('')
  return `// Made from snappyTags.wat by scripts/compileWat.ts.\nexport const SNAPPY_TAGS_BASE64: string = [\n${parts}].join('')\n`
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(COMPILED, await compiledText())
