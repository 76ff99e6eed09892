import pg from 'pg'

const PLAIN = ['', 'a', 'Kelvin', 'ski', '100%_[x].*\\', '\x16\x16', null]
const LATIN = ['éclair', 'ÉCLAIR', 'Ã©', 'è', 'ÿ', 'Straße']

/** By encoding. The first is not ASCII. But for LATIN1 and SQL_ASCII, the order of their bytes is not that of their code points. */
export const ENCODED_WORDS = {
  SQL_ASCII: [...LATIN, 'ΟΔΟΣ', 'İstanbul', '\u212aelvin', '😀', '\ufeffx', Uint8Array.of(0x63, 0xe9), Uint8Array.of(0xed, 0xa0, 0x80), ...PLAIN],
  LATIN1: [...LATIN, ...PLAIN],
  WIN1252: [...LATIN, '€', 'Œuf', 'Ÿ', '™', ...PLAIN],
  KOI8R: ['юг', 'Юг', 'арка', 'цирк', 'ёж', ...PLAIN],
  EUC_JP: ['亜', '一', 'あ', 'ｱ', 'Ω', ...PLAIN],
}

/** To look for: parts, other cases, and what most of the encodings lack. */
export const FOREIGN_WORDS = ['k', 'I', 'É', '©', 'œ', 'Ÿ', 'ẞ', 'ς', 'Ю', 'ω', '€', '😀', '\u212a', 'E9', '%', '\\']

/** Makes a database of that name and encoding. Its table `words` has an `id` and a `word`. */
export async function createEncoded(config, database) {
  const [admin, client] = [new pg.Client(config), new pg.Client({ ...config, database })]
  await admin.connect()
  await admin.query(`CREATE DATABASE "${database}" ENCODING '${database}' TEMPLATE template0`).finally(() => admin.end())
  await client.connect()
  await client.query('CREATE TABLE words (id integer, word text)')
  for (const [id, word] of ENCODED_WORDS[database].entries()) {
    const from = word instanceof Uint8Array ? database : 'UTF8'
    await client.query('INSERT INTO words VALUES ($1, convert_from($2, $3))', [id, word === null ? null : Buffer.from(word), from])
  }
  await client.end()
}
