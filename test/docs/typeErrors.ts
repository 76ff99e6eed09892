import ts from 'typescript'
import { entries, fromRoot } from '../../scripts/paths.ts'
import { codeBlocks } from './markdown.ts'

const LANGUAGES = { ts: 'ts', typescript: 'ts', tsx: 'tsx' }

function compilerOptions() {
  const { config } = ts.readConfigFile(fromRoot('tsconfig.json'), ts.sys.readFile)
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, fromRoot(), fromRoot('tsconfig.json'))
  const paths = Object.fromEntries(Object.entries(entries).map(([name, file]) => [name === 'index' ? 'hightable' : `hightable/${name}`, [file]]))
  // A block with no import is a module too, so that none sees another's names.
  return { ...options, paths: { ...options.paths, ...paths }, moduleDetection: ts.ModuleDetectionKind.Force }
}

/** Checks each TypeScript block of these pages against the source, in one program. Gives `file:line: message` for each error. */
export function typeErrors(pages) {
  const blocks = new Map(pages.flatMap(({ file, text }) => codeBlocks(text)
    .filter(({ language }) => Object.hasOwn(LANGUAGES, language))
    .map(block => [fromRoot(`${file}.${block.line}.${LANGUAGES[block.language]}`).replaceAll('\\', '/'), { ...block, file }])))
  const options = compilerOptions()
  const host = ts.createCompilerHost(options)
  host.readFile = path => blocks.get(path)?.code ?? ts.sys.readFile(path)
  const program = ts.createProgram([...blocks.keys(), fromRoot('src/textImports.d.ts')], options, host)

  return [...blocks].flatMap(([path, { file, line }]) => {
    const source = program.getSourceFile(path)
    return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map(({ start, messageText }) =>
      `${file}:${line + source.getLineAndCharacterOfPosition(start).line}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`)
  })
}
