// Changes in IndexedDB. They are stored, so version 1 never changes its meaning.
import type { Changes } from 'hightable'

const DATABASE = 'hightable-viewer'
const STORE = 'changes'

export interface StoredChanges {
  version: 1
  /** These two are its key. */
  place: string
  fingerprint: string
  /** Milliseconds since 1970. */
  savedAt: number
  /** Of each label column. */
  choices: [column: string, choices: string[]][]
  changes: Changes
}

function resultOf<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = (): void => { resolve(request.result) }
    request.onerror = (): void => { reject(request.error ?? new Error('The browser refused.')) }
  })
}

/** Resolves once the transaction is over, since only then is it known that there was room. */
async function inStore<Result>(mode: IDBTransactionMode, work: (store: IDBObjectStore) => Promise<Result>): Promise<Result> {
  const opening = indexedDB.open(DATABASE, 1)
  opening.onupgradeneeded = (): void => { opening.result.createObjectStore(STORE, { keyPath: ['place', 'fingerprint'] }) }
  const database = await resultOf(opening)
  try {
    const transaction = database.transaction(STORE, mode)
    const done = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve
      transaction.onabort = (): void => { reject(transaction.error ?? new Error('The browser refused.')) }
    })
    return (await Promise.all([work(transaction.objectStore(STORE)), done]))[0]
  } finally {
    database.close()
  }
}

/** For every version of the file that has been at this place. */
export function storedAt(place: string): Promise<StoredChanges[]> {
  return inStore('readonly', store => resultOf(store.getAll(IDBKeyRange.bound([place], [place, []])) as IDBRequest<StoredChanges[]>))
}

/** With no `next`, deletes them. `knownAt` is the `savedAt` of those that this page last saw. */
export function replaceStored(key: [place: string, fingerprint: string], knownAt: number | undefined, next: StoredChanges | undefined): Promise<void> {
  return inStore('readwrite', async store => {
    const stored = await resultOf(store.get(key) as IDBRequest<StoredChanges | undefined>)
    if (stored && stored.savedAt !== knownAt) throw new Error('Another tab has stored changes to this file.')
    if (next) store.put(next)
    else store.delete(key)
  })
}
