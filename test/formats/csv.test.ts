import fc from 'fast-check'
import { gzipSync } from 'node:zlib'
import { describe, expect, it } from 'vitest'
import { lines, tableOf, warningsLike } from './tables.ts'

const CLEAN = 'id,name,price,day\n1,Zoë,19.90,2024-01-31\n2,"Lee, ""Al""",-1234.50,2024-02-29\n3,,0.05,\n'
const TABLE = {
  header: ['id', 'name', 'price', 'day'],
  types: ['integer 32', 'string', 'decimal 6 2', 'date'],
  rows: [[1, 'Zoë', '19.90', '2024-01-31'], [2, 'Lee, "Al"', '-1234.50', '2024-02-29'], [3, null, '0.05', null]],
}
const SEMICOLONS = 'id;name;price;day\n1;Zoë;19,90;31.01.2024\n2;"Lee, ""Al""";-1.234,50;29.02.2024\n3;;0,05;\n'
const TABS = 'id\tname\tprice\tday\n1\tZoë\t19.90\t2024-01-31\n2\tLee, "Al"\t-1234.50\t2024-02-29\n3\t\t0.05\t\n'
const utf16 = text => Buffer.from(text, 'utf16le')

describe('a file as people save it gives the table of a clean one', () => {
  it.each([
    ['clean', CLEAN],
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16', utf16(`\ufeff${CLEAN}`)],
    ['UTF-16, big-endian', utf16(`\ufeff${CLEAN}`).swap16()],
    ['UTF-16 with no mark', utf16(CLEAN)],
    ['Excel\'s Unicode text', utf16(`\ufeff${TABS.replaceAll('\n', '\r\n')}`)],
    ['windows-1252', Buffer.from(CLEAN, 'latin1'), /read as windows-1252/],
    ['gzip', gzipSync(CLEAN)],
    ['gzip in two members', Buffer.concat([gzipSync(CLEAN.slice(0, 30)), gzipSync(CLEAN.slice(30))])],
    ['Windows line ends', CLEAN.replaceAll('\n', '\r\n')],
    ['doubled returns', CLEAN.replaceAll('\n', '\r\r\n')],
    ['old Mac line ends', CLEAN.replaceAll('\n', '\r')],
    ['mixed line ends', CLEAN.replace('\n', '\r\n').replace('31\n', '31\r')],
    ['no last line end', CLEAN.trimEnd()],
    ['blank lines', `\n${CLEAN.replace('31\n', '31\n\n  \n')}\n\n\x1a`],
    ['rows of bare delimiters', `${CLEAN},,,\n,,,\n`, /no values are left out.*before row 4 and 1 more/],
    ['a delimiter after each row', CLEAN.replaceAll('\n', ',\n')],
    ['semicolons and decimal commas', SEMICOLONS],
    ['no-break spaces between thousands', SEMICOLONS.replace('1.234', '1\u00a0234')],
    ['commas between thousands', CLEAN.replace('-1234.50', '"-1,234.50"')],
    ['a typographic minus', CLEAN.replace('-1234', '\u22121234')],
    ['tabs', TABS],
    ['pipes', TABS.replaceAll('\t', '|')],
    ['a sep= line', `sep=;\n${SEMICOLONS}`],
    ['a code fence', `\`\`\`csv\n${CLEAN}\`\`\`\n`],
    ['quotes everywhere', '"id","name","price","day"\n"1","Zoë","19.90","2024-01-31"\n"2","Lee, ""Al""","-1234.50","2024-02-29"\n"3","","0.05",""\n'],
    ['a space after each delimiter', CLEAN.replace(/,(?! )/g, ', ')],
    ['spaces after the names', CLEAN.replace('id,name,', 'id ,name ,')],
    ['backslashes before quotes', CLEAN.replace('""Al""', '\\"Al\\"')],
    ['quotes that are not doubled', CLEAN.replace('""Al""', '"Al"'), /quote.*kept as text \(line 3\)/],
    ['a title', `Sales report,,,\n,,,\n${CLEAN}`, /starts in row 3.*"Sales report"/],
    ['a title with a comma in it', `Sales, by day\n${SEMICOLONS}`, /starts in row 2/],
    ['comments', `# Exported: today\n# Source: here, there\n${CLEAN}`, /starts in row 3/],
    ['details above', `Account,123\nPeriod,2024\n\n${CLEAN}`, /starts in row 4/],
    ['details that fill most of the width', `Account;123;EUR\nPeriod;2024;Q1\n\n${SEMICOLONS}`, /starts in row 4/],
    ['group names above the header', `Details,,Values,\n${CLEAN}`, /starts in row 2/],
    ['a short row', CLEAN.replace('0.05,', '0.05'), /too few fields.*\(row 3\)/],
    ['month-first dates', CLEAN.replace('2024-01-31', '1/31/2024').replace('2024-02-29', '2/29/2024')],
    ['named months', CLEAN.replace('2024-01-31', '31 Jan 2024').replace('2024-02-29', '29-FEB-2024')],
  ])('%s', async (_, content, ...warnings) => {
    expect(await tableOf(content)).toEqual({ ...TABLE, warnings: warningsLike(...warnings) })
  })

  it.each([
    ['windows-1252', '80203520e9742093e09420436166e9', '€ 5 ét “à” Café'],
    ['windows-1250', 'a3f3649f205761b3ea7361', 'Łódź Wałęsa'],
    ['windows-1250', '44766ff8e16b20c865736bfd', 'Dvořák Český'],
    ['windows-1254', 'dd7374616e62756c2079696cfd', 'İstanbul yilı'],
    ['windows-1251', 'cceef1eae2e020e820cfe5f2e5f0e1f3f0e3', 'Москва и Петербург'],
    ['windows-1253', 'c1e8deede120b8e2f1eff2', 'Αθήνα Έβρος'],
    ['shift_jis', '938c8b9e82cc8358837d815b8367', '東京のスマート'],
    ['gbk', 'b1b1bea9cad0d6d0b9fa', '北京市中国'],
    ['big5', 'a578a55fa5aba4a4a4e5', '台北市中文'],
    ['euc-kr', 'bcadbfef20c7d1b1b9', '서울 한국'],
  ])('text in %s', async (encoding, hex, text) => {
    const file = Buffer.concat([Buffer.from('id,text\n1,'), Buffer.from(hex, 'hex'), Buffer.from('\n')])
    expect(await tableOf(file)).toMatchObject({ rows: [[1, text]], warnings: warningsLike(`read as ${encoding}`) })
    expect(await tableOf(file, { encoding })).toMatchObject({ rows: [[1, text]], warnings: [] })
  })

  it('reads a stray byte in UTF-8 as windows-1252', async () => {
    const file = Buffer.concat([Buffer.from('a,b\nnaïve café,Zo'), Buffer.from([0xeb, 0x80])])
    expect(await tableOf(file)).toMatchObject({ rows: [['naïve café', 'Zoë€']], warnings: warningsLike(/not valid utf-8/) })
  })

  it('finds a code page that shows only after a megabyte of ASCII', async () => {
    const { rows, warnings } = await tableOf(Buffer.from(`a,b\n${lines(15_000, row => `${row},${'x'.repeat(100)}`)}0,Zoë\n`, 'latin1'))
    expect([rows.at(-1), warnings]).toEqual([[0, 'Zoë'], warningsLike(/windows-1252/)])
  })
})

describe('rows and names', () => {
  it.each([
    ['line breaks in quotes', 'a,b\r\n"x\r\ny\r",1\r\n"\n",2\r\n', ['a', 'b'], [['x\r\ny\r', 1], ['\n', 2]]],
    ['spaces around text', 'a,b\n1, x \n 2 ,y\n', ['a', 'b'], [[1, ' x '], [2, 'y']]],
    ['padding, but not before a quote or inside one', 'a, b, c, d\n1," x ", y, 2\n3, " z" , w , 4\n', ['a', 'b', 'c', 'd'], [[1, ' x ', 'y', 2], [3, ' z', 'w', 4]]],
    ['a long row', 'a,b\n1,2\n3,4,5\n6,7\n', ['a', 'b', 'column_3'], [[1, 2, null], [3, 4, 5], [6, 7, null]], /too many fields.*row 2/],
    ['inches', 'a,b\n5" nails,1\n"6" nails,2\n"7 nails,3\nx,4\n', ['a', 'b'], [['5" nails', 1], ['"6" nails', 2], ['"7 nails', 3], ['x', 4]], /line 3 and 1 more/],
    ['TSV with no quoting', 'a\tb\n"Weird" Al\t1\n"open\t2\nshut"\t3\n', ['a', 'b'], [['"Weird" Al', 1], ['"open', 2], ['shut"', 3]]],
    ['a path that ends in a backslash', 'a,b\n"C:\\",1\n', ['a', 'b'], [['C:\\', 1]]],
    ['one column with commas in it', 'name\nLee, Al\nBo\nCy\n', ['name'], [['Lee, Al'], ['Bo'], ['Cy']]],
    ['one column of decimal commas', 'price\n1,5\n2,25\n', ['price'], [[1.5], [2.25]]],
    ['an empty line in one column', 'a\n1\n\n2\n', ['a'], [[1], [2]], /no values/],
    ['no header', '1,x,2.5\n2,y,3.5\n', ['column_1', 'column_2', 'column_3'], [[1, 'x', 2.5], [2, 'y', 3.5]], /looks like values/],
    ['one row of values', '1,2.5\n', ['column_1', 'column_2'], [[1, 2.5]], /looks like values/],
    ['years as names', 'country,2023,2024\nA,5,6\n', ['country', '2023', '2024'], [['A', 5, 6]]],
    ['row labels with no name', ',v\n0,a\n1,b\n', ['column_1', 'v'], [[0, 'a'], [1, 'b']]],
    ['a name that starts with #', '#,name\n1,a\n', ['#', 'name'], [[1, 'a']]],
    ['a header alone', 'a,b\n', ['a', 'b'], []],
    ['names like the signatures of other formats', 'PARENT,[id]\n1,2\n', ['PARENT', '[id]'], [[1, 2]]],
    ['names in brackets', '[id],[name]\n1,2\n', ['[id]', '[name]'], [[1, 2]]],
    ['a NUL in a value', 'a,b\nx\0,1\n', ['a', 'b'], [['x\0', 1]]],
    ['a row of totals', 'a,b\nx,1\ny,2\nTotal,3\n', ['a', 'b'], [['x', 1], ['y', 2], ['Total', 3]], /may sum up/],
    [
      'awkward names',
      'a,a,a_1,A,__proto__,constructor,,column_7\n1,2,3,4,5,6,7,8\n',
      ['a', 'a_2', 'a_1', 'A', '__proto__', 'constructor', 'column_7_', 'column_7'],
      [[1, 2, 3, 4, 5, 6, 7, 8]],
    ],
  ])('%s', async (_, content, header, rows, ...warnings) => {
    expect(await tableOf(content)).toMatchObject({ header, rows, warnings: warningsLike(...warnings) })
  })

  it('opens 30,000 columns', async () => {
    const row = cell => Array.from({ length: 30_000 }, (_, index) => cell(index)).join()
    const { header, rows } = await tableOf(`${row(index => `a_long_name_${index}`)}\n${row(index => index)}\n`)
    expect([header.length, header.at(-1), rows[0].at(-1)]).toEqual([30_000, 'a_long_name_29999', 29_999])
  })

  it('reads back any fields, wherever the file is cut into segments', async () => {
    const field = fc.string({ unit: fc.constantFrom('a', 'é', '🙂', ',', '"', '\n', '\r', ' ', '\\', '\ufeff'), maxLength: 6 }).map(text => `${text}.`)
    const form = fc.record({ end: fc.constantFrom('\n', '\r\n', '\r'), encoding: fc.constantFrom('utf8', 'utf16le'), shift: fc.nat(60) })
    await fc.assert(fc.asyncProperty(fc.array(fc.tuple(field, field), { minLength: 4 }), form, async (rows, { end, encoding, shift }) => {
      const filler = ['x'.repeat((encoding === 'utf8' ? 2 ** 18 : 2 ** 17) - shift - 10), 'x']
      const text = [['a', 'b'], filler, ...rows].map(row => row.map(cell => /[,"\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell).join() + end)
      const table = await tableOf(Buffer.from(`\ufeff${text.join('')}`, encoding), { maxCacheBytes: 0 })
      expect([table.rows.slice(1), table.warnings]).toEqual([rows, []])
    }), { numRuns: 40 })
  })
})

describe('options replace each guess', () => {
  it.each([
    [{ format: 'csv' }, '[1],b\n2,3\n', ['[1]', 'b'], [[2, 3]]],
    [{ delimiter: '::' }, 'a::b\n1,2::"x::y"\n', ['a', 'b'], [['1,2', 'x::y']], { textColumns: true }],
    [{ delimiter: ' ' }, 'a b\n1 "x y"\n', ['a', 'b'], [[1, 'x y']]],
    [{ quote: '\'' }, 'a,b\n\'x,y\',"z\n', ['a', 'b'], [['x,y', '"z']]],
    [{ quote: false }, 'a,b\n"x,y"\n', ['a', 'b'], [['"x', 'y"']]],
    [{ escape: 'backslash' }, 'a,b\n"x\\\\",1\n', ['a', 'b'], [['x\\', 1]]],
    [{ trim: true }, 'a,b\nx , y\n', ['a', 'b'], [['x', 'y']]],
    [{ trim: false }, 'a, b\nx, y\n', ['a', 'b'], [['x', ' y']]],
    [{ skipRows: 2 }, 'x,y\n\na,b\n1,2\n', ['a', 'b'], [[1, 2]]],
    [{ skipRows: 0 }, 'title,,\na,b,c\n', ['title', 'column_2', 'column_3'], [['a', 'b', 'c']]],
    [{ header: false }, 'a,b\n', ['column_1', 'column_2'], [['a', 'b']]],
    [{ header: true }, '1,2\n3,4\n', ['1', '2'], [[3, 4]]],
    [{ skipEmptyRows: false }, 'a,b\n,\n\n1,2\n', ['a', 'b'], [[null, null], [1, 2]]],
    [{ decimalSeparator: ',' }, 'a;b\n1.234;1,234\n', ['a', 'b'], [[1234, 1.234]]],
    [{ decimalSeparator: '.' }, 'a;b\n1.234;1,234\n', ['a', 'b'], [[1.234, 1234]]],
    [{ dateOrder: 'dmy' }, 'a\n01/02/2024\n', ['a'], [['2024-02-01']]],
    [{ dateOrder: 'mdy' }, 'a\n01/02/2024\n', ['a'], [['2024-01-02']]],
    [{ nullValues: ['NA'] }, 'a\n1\nNA\n', ['a'], [[1], [null]]],
    [{ textColumns: ['b'] }, 'a,b\n1,2\n', ['a', 'b'], [[1, '2']]],
  ])('%j', async (options, content, header, rows, more) => {
    expect(await tableOf(content, { ...options, ...more })).toMatchObject({ header, rows })
  })

  it.each([{ format: 'xml' }, { encoding: 'klingon' }, { delimiter: '' }, { quote: '' }, { skipRows: -1 }, { dateOrder: 'ymd' }, { nullValues: 'NA' }])(
    'refuses %j',
    options => expect(tableOf('a\n1\n', options)).rejects.toThrow(`The option ${Object.keys(options)[0]} has to be`),
  )
})
