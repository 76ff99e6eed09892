import { isAbortError, toError } from '../../async/errors.js'

function decoded(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}

/** By pattern, since an address that does not parse is the likeliest to be quoted. The longest come first. */
function passwordsOf(databaseUrl: string): string[] {
  const patterns = [/^[^/]*\/\/[^:]*:([^]*)@/, /^[^/]*\/\/[^:]*:([^@]*)@/, /password=([^&]*)/i, /password\s*=\s*'?([^\s']*)/i]
  const written = patterns.map(pattern => pattern.exec(databaseUrl)?.[1])
  const passwords = [...written, process.env.PGPASSWORD].flatMap(text => text ? [text, decoded(text)] : [])
  return passwords.sort((a, b) => b.length - a.length)
}

/** An error like this one with no password in its message, and with no cause or stack that might hold one. */
export function hidePassword(thrown: unknown, databaseUrl: string | undefined): unknown {
  if (!databaseUrl || isAbortError(thrown)) return thrown
  const { message, position } = toError(thrown) as Error & { position?: unknown }
  return Object.assign(new Error(passwordsOf(databaseUrl).reduce((text, password) => text.replaceAll(password, '***'), message)), { position })
}
