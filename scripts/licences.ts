import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

function notice(folder: string): string {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as { name: string, version: string }
  const file = readdirSync(folder).find(file => /^licen[cs]e/i.test(file))
  if (!file) throw new Error(`${name} is bundled, but has no licence file.`)
  return `## ${name} ${version}\n\n${readFileSync(join(folder, file), 'utf8').trim()}\n`
}

/** The notices of the packages that these files belong to. Minifying takes theirs out of the worker's text and the embed. */
export function licenceNotices(files: Iterable<string>): string {
  const folders = new Set([...files].flatMap(file => /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []))
  return ['# Packages bundled into the worker, the embed and the viewer\n', ...[...folders].sort().map(notice)].join('\n')
}
