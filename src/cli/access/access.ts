import { realpath } from 'node:fs/promises'

/** What may be read. Every local read goes through `path`, and every request, with each hop of a redirect, through `url`. */
export interface Access {
  /** The real path to read. Throws if it is refused, and with the code `ENOENT` if there is nothing there. */
  path(given: string): Promise<string>
  /** Throws if it is refused. */
  url(url: URL): void
}

/** Whatever the user can read. */
export const OPEN_ACCESS: Access = { path: given => realpath(given), url: () => undefined }

/** What all work on tables is given. */
export interface TableContext {
  access: Access
  /** Stops the work, whatever it is waiting for. */
  signal: AbortSignal
  /** Where bare names are looked up. Callers pass `DATABASE_URL`. */
  databaseUrl?: string
}
