export const SAMPLE_URL = 'sample.parquet'

/** Where one table comes from: a URL, or files on the reader's device. */
export type Origin = { name: string } & ({ url: string, files?: undefined } | { url?: undefined, files: File[] })

export function urlOrigin(url: string): Origin {
  const name = /([^/]+)\/*$/.exec(url.replace(/[?#].*/, ''))?.[1] ?? url
  try {
    return { url, name: decodeURIComponent(name) }
  } catch {
    return { url, name }
  }
}

export function fileOrigin(file: File): Origin {
  return { name: file.name, files: [file] }
}

export function hasParquetName(name: string): boolean {
  return /\.(parquet|parq|pq)$/i.test(name)
}

const pathOf = (file: File): string => file.webkitRelativePath || file.name

/** A folder is one table of its Parquet parts, or of all its files if none is named as one. Paths begin with the folder's name. */
export function folderOrigin(name: string, files: File[]): Origin {
  // Spark and Hive leave marker files and unfinished work under names that begin with a dot or an underscore.
  const isHidden = (file: File): boolean => pathOf(file).split('/').slice(1).some(part => /^[._]/.test(part) && !part.includes('='))
  const { compare } = new Intl.Collator('en', { numeric: true })
  const visible = files.filter(file => !isHidden(file)).sort((a, b) => compare(pathOf(a), pathOf(b)))
  const parts = visible.filter(file => hasParquetName(file.name))
  return { name, files: parts.length > 0 ? parts : visible }
}

async function filesUnder(entry: FileSystemEntry): Promise<File[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => { (entry as FileSystemFileEntry).file(resolve, reject) })
    // The name carries the path, for Hive folders. No bytes are copied.
    return [new File([file], entry.fullPath.slice(1))]
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader()
  const files: File[][] = []
  for (;;) {
    // Each call gives only some of the entries.
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => { reader.readEntries(resolve, reject) })
    if (entries.length === 0) return files.flat()
    files.push(...await Promise.all(entries.map(filesUnder)))
  }
}

/** One for each file and each folder. It has to be called within the event, after which the items are gone. */
export function droppedOrigins({ items }: DataTransfer): Promise<Origin[]> {
  return Promise.all([...items].flatMap(item => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()]
    if (entry?.isDirectory) return filesUnder(entry).then(files => folderOrigin(entry.name, files))
    return file ? Promise.resolve(fileOrigin(file)) : []
  }))
}

/** A name for SQL, made of the file's own. It differs from the taken ones, which SQL compares ignoring case. */
export function sqlNameFor(name: string, taken: string[]): string {
  const stem = name.replace(/(\.\w{1,8})?(\.gz)?$/i, '').toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '_').replace(/^_|_$/g, '').replace(/^(?=\d|$)/, 't')
  let candidate = stem
  for (let count = 2; taken.includes(candidate); count++) candidate = `${stem}_${count}`
  return candidate
}
