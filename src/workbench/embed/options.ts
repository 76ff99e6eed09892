import type { WorkbenchLabels } from '../labels.js'

export interface EmbedOptions {
  /** What the files named in FROM are relative to, as a link is to its page: end a folder with `/`. Default: the page's address. */
  baseUrl?: string | URL
  /** `auto` follows the system. Default: `inherit`, the page's own `color-scheme`. */
  theme?: 'light' | 'dark' | 'auto' | 'inherit'
  /** The reader can run the query, but not change it. */
  readOnly?: boolean
  /** Runs the query when it first comes into view. Default: false. */
  autoRun?: boolean
  labels?: Partial<WorkbenchLabels>
}

export const COLOR_SCHEMES = { light: 'light', dark: 'dark', auto: 'light dark', inherit: '' }
const NAMES = ['baseUrl', 'theme', 'readOnly', 'autoRun', 'labels']

function refuse(rule: string, value: unknown): never {
  throw new TypeError(`hightable/embed: ${rule}, not ${JSON.stringify(value)}.`)
}

/** A copy without what is undefined, so that it can be spread over other options. A page's script has no types to catch a slip. */
export function checkedOptions(options: unknown): EmbedOptions {
  if (typeof options !== 'object' || options === null) refuse('the options have to be an object', options)
  const given = Object.entries(options as Record<string, unknown>).filter(([, value]) => value !== undefined)
  for (const [name, value] of given) {
    if (!NAMES.includes(name)) refuse(`the options are ${NAMES.join(', ')}`, name)
    if (name === 'theme' && !Object.hasOwn(COLOR_SCHEMES, value as string)) refuse('theme has to be light, dark, auto or inherit', value)
    if ((name === 'readOnly' || name === 'autoRun') && typeof value !== 'boolean') refuse(`${name} has to be true or false`, value)
    if (name === 'baseUrl' && !(value instanceof URL || typeof value === 'string' && URL.canParse(value, 'http://page/'))) refuse('baseUrl has to be a URL', value)
  }
  return Object.fromEntries(given)
}

function flag(text: string | undefined): boolean | string | undefined {
  if (text === '' || text === 'true') return true
  return text === 'false' ? false : text
}

/** The options in an element's `data-` attributes. */
export function attributeOptions({ dataset: { baseUrl, theme, readOnly, autoRun } }: HTMLElement): EmbedOptions {
  return checkedOptions({ baseUrl, theme, readOnly: flag(readOnly), autoRun: flag(autoRun) })
}
