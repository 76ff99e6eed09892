// For each engine: a type in SQL, our type of it, and then pairs of a text to cast and the value, where that is not the same text.
import { WORDS } from './engineSuite.ts'

const same = (...texts) => texts.map(text => [text])
const numbers = (...values) => values.map(value => [String(value), value])
const quoted = text => `'${text.replaceAll('\'', '\'\'')}'`

const UUIDS = same('00000000-0000-0000-ffff-000000000000', 'ffffffff-0000-0000-0000-000000000001', '7fffffff-0000-0000-0000-00000000000a')
const LONGS = numbers(9007199254740993n, 9007199254740992n, -(2n ** 63n), 2n ** 63n - 1n, 0n)
const DOUBLES = [...numbers(0.1, 0.1 + 0.2, 9007199254740992, -1.7976931348623157e308, 5e-324, 0, NaN, Infinity, -Infinity), ['-0', -0]]
const DECIMALS = same('99999999999999999999999999999999.999999', '-0.500000', '19.900000', '0.100000', '0.000000')

const STANDARD = {
  boolean: [{ kind: 'boolean' }, ['true', true], ['false', false]],
  smallint: [{ kind: 'integer', bits: 16, signed: true }, ...numbers(-32768, 32767, 0, 1)],
  bigint: [{ kind: 'integer', bits: 64 }, ...LONGS],
  real: [{ kind: 'float', bits: 32 }, ['0.1', Math.fround(0.1)], ...numbers(NaN, -16777216)],
  float8: [{ kind: 'float', bits: 64 }, ...DOUBLES],
  'decimal(38, 6)': [{ kind: 'decimal' }, ...DECIMALS],
  text: [{ kind: 'string' }, ...same(...WORDS)],
  uuid: [{ kind: 'uuid' }, ...UUIDS],
  time: [{ kind: 'time' }, ...same('12:00:00', '24:00:00', '12:34:56.000789'), ['00:00:00.5', '00:00:00.500']],
  timestamp: [{ kind: 'timestamp', utc: false }, ...same('2024-02-29T12:34:56.000001', '2024-02-29T12:34:56', '1969-12-31T23:59:59.999', 'infinity')],
  timestamptz: [{ kind: 'timestamp', utc: true }, ['2024-03-01 00:00:00+13', '2024-02-29T11:00:00Z'], ...same('1800-01-01T00:00:00.000001Z', '-infinity')],
  interval: [{ kind: 'interval' }, ['1 month', 'P1M'], ['30 days', 'P30D'], ['0 days', 'PT0S'], ['-14 months 3 days -100 hours -0.5 seconds', 'P-1Y-2M3DT-100H-0.500S'], ['1 day -1 microsecond', 'P1DT-0.000001S']],
}
const DATES = [...same('2024-02-29', '0001-01-01', '1970-01-01', 'infinity'), ['12345-01-01', '+012345-01-01']]

const standard = {
  cast: (text, type) => `CAST(${text === null ? 'NULL' : quoted(text)} AS ${type})`,
  random: 'random()',
}

export const duckdb = {
  ...standard,
  range: count => `SELECT range::INTEGER AS id FROM range(${count})`,
  columns: {
    ...STANDARD,
    date: [{ kind: 'date' }, ...DATES, ['0044-03-15 (BC)', '-000043-03-15']],
    ubigint: [{ kind: 'integer', bits: 64, signed: false }, ...numbers(2n ** 64n - 1n, 0n)],
    hugeint: [{ kind: 'decimal', scale: 0 }, ...same(String(2n ** 127n - 1n), '-1')],
    'decimal(3, 3)': [{ kind: 'decimal', precision: 3, scale: 3 }, ...same('-0.500', '0.999')],
    timestamp_ns: [{ kind: 'timestamp', unit: 'ns' }, ...same('2024-02-29T12:34:56.000000501', '2024-02-29T12:34:56.000000500')],
    timestamp_s: [{ kind: 'timestamp', unit: 's' }, ...same('2024-02-29T12:34:56', '1969-12-31T23:59:59')],
    blob: [{ kind: 'binary' }, ['\\x00\\xFF', new Uint8Array([0, 255])], ['', new Uint8Array()], ['a', new Uint8Array([97])]],
    'enum(\'z\', \'a), \'\'b\')': [{ kind: 'string' }, ...same('z', 'a), \'b')],
    'text COLLATE nocase': [{ kind: 'string' }, ...same('a', 'B', 'A', 'b')],
    'decimal(4, 2)[2][]': [{ kind: 'list' }, ['[[1.5, NULL]]', [['1.50', null]]], ['[]', []]],
    'struct("a, b" timestamptz, "1" blob, m map(date, bigint[]))': [
      { kind: 'struct' },
      ['{"a, b": "2020-01-01 00:00:00+00", "1": "a", m: {2020-01-01=[9007199254740993]}}', { 'a, b': '2020-01-01T00:00:00Z', 1: new Uint8Array([97]), m: { '2020-01-01': [9007199254740993n] } }],
      ['{"1": NULL}', { 'a, b': null, 1: null, m: null }],
    ],
  },
  cast: (text, type) => type.includes('COLLATE') ? `${standard.cast(text, 'text')} COLLATE nocase` : standard.cast(text, type),
}

export const postgres = {
  ...standard,
  range: count => `SELECT id FROM generate_series(0, ${count - 1}) AS id`,
  records: `SELECT id, (ARRAY['pear', 'Apple', 'fig', 'éclair', 'apple'])[1 + id * 7 % 5] AS word,
    CASE WHEN id % 9 <> 4 THEN (id * 37 % 101 + 0.5)::float8 END AS score FROM generate_series(0, 699) AS id`,
  /** Each of these changes the text that PostgreSQL writes for some type. */
  oddSettings: `SET TimeZone = 'Asia/Kolkata'; SET DateStyle = 'SQL, DMY'; SET IntervalStyle = 'iso_8601'; SET bytea_output = 'escape'; SET extra_float_digits = -3`,
  columns: {
    ...STANDARD,
    date: [{ kind: 'date' }, ...DATES, ['0044-03-15 BC', '-000043-03-15']],
    numeric: [{ kind: 'decimal' }, ...same(`1${'0'.repeat(60)}.10`, '-0.5', 'NaN', 'Infinity', '-Infinity')],
    bytea: [{ kind: 'binary' }, ['\\x00ff', new Uint8Array([0, 255])], ['', new Uint8Array()], ['a', new Uint8Array([97])]],
    'char(3)': [{ kind: 'string' }, ['a', 'a  '], ['B', 'B  ']],
    inet: [{ kind: 'string' }, ...same('127.0.0.1', '127.0.0.0/8')],
    point: [{ kind: 'string' }, ...same('(1,2)', '(0,3)')],
    json: [{ kind: 'json' }, ['{"n": 9007199254740993}', { n: 9007199254740993n }], ['"a"', 'a']],
    'bigint[]': [{ kind: 'list' }, ['{{1,2,3},{9007199254740993,NULL,0}}', [[1n, 2n, 3n], [9007199254740993n, null, 0n]]], ['{9007199254740993,NULL}', [9007199254740993n, null]], ['{}', []], ['[0:1]={4,5}', [4n, 5n]]],
    'timestamptz[]': [{ kind: 'list' }, ['{"0044-03-15 12:00:00+00 BC"}', ['-000043-03-15T12:00:00Z']]],
    'json[]': [{ kind: 'list' }, ['{"[1]",NULL}', [[1], null]], ['{2}', [2]]],
  },
}

const escaped = text => `'${text.replace(/['\\]/g, '\\$&')}'`

export const clickhouse = {
  random: 'rand()',
  placesNames: false,
  typeNames: { real: 'Float32', 'decimal(9, 2)': 'Decimal(9, 2)' },
  range: count => `SELECT toInt32(number) AS id FROM numbers(1001) WHERE number < ${count}`,
  records: `SELECT toInt32(number) AS id, ['pear', 'Apple', 'fig', 'éclair', 'apple'][1 + id * 7 % 5] AS word,
    if(id % 9 <> 4, id * 37 % 101 + 0.5, NULL) AS score FROM numbers(700)`,
  /** A text that begins with = is SQL. */
  cast: (text, type) => `CAST(${text === null ? 'NULL' : `CAST(${text.startsWith('=') ? text.slice(1) : escaped(text)} AS ${type})`} AS Nullable(${type}))`,
  columns: {
    Int16: STANDARD.smallint,
    Int64: STANDARD.bigint,
    UInt64: duckdb.columns.ubigint,
    Float32: [{ kind: 'float', bits: 32 }, ['=0.1', Math.fround(0.1)], ['=nan', NaN], ['=-16777216', -16777216]],
    Float64: [{ kind: 'float', bits: 64 }, ...DOUBLES.map(([text, value]) => [`=${{ 5e-324: 'exp2(-1074)', '-0': '-0.' }[text] ?? text}`, value])],
    'Decimal(38, 6)': [{ kind: 'decimal', precision: 38, scale: 6 }, ...DECIMALS],
    'Decimal(9, 2)': [{ kind: 'decimal', precision: 9, scale: 2 }, ...same('-9999999.99', '0.10')],
    String: [{ kind: 'string' }, ...same(...WORDS)],
    'Enum8(\'z\' = 1, \'a), \\\'b\' = 2)': [{ kind: 'string' }, ...same('z', 'a), \'b')],
    UUID: [{ kind: 'uuid' }, ...UUIDS],
    Date: [{ kind: 'date' }, ...same('2024-02-29', '2100-01-01'), ['=0', '1970-01-01']],
    DateTime: [{ kind: 'timestamp', utc: true }, ['2024-03-01 00:00:00', '2024-02-29T11:00:00Z'], ['=0', '1970-01-01T00:00:00Z']],
  },
}

const ticks = (count, digits) => `=reinterpret(toInt64('${count}'), 'DateTime64(${digits})')`
const days = count => `=toDate32('1970-01-01') + ${count}`
const INSTANT = { kind: 'timestamp', utc: true }
/** These hold a null of their own, and cannot be `Nullable`. */
const SELF_NULLABLE = /^(Dynamic|Variant|Geometry)/

/** With the types that came after 2018, each to the ends of what it can store. */
export const currentClickhouse = {
  ...clickhouse,
  cast(text, type) {
    if (SELF_NULLABLE.test(type)) return `CAST(${text === null ? 'NULL' : text.slice(1)} AS ${type})`
    return text === null ? `CAST(NULL AS Nullable(${type}))` : clickhouse.cast(text, type)
  },
  columns: {
    ...clickhouse.columns,
    Bool: STANDARD.boolean,
    Int128: duckdb.columns.hugeint,
    UInt256: [{ kind: 'decimal', scale: 0 }, ...same(String(2n ** 256n - 1n), '0')],
    'Decimal(76, 2)': [{ kind: 'decimal', precision: 76, scale: 2 }, ...same('-42437.50', '0.10')],
    Date: [...clickhouse.columns.Date, ['=65535', '2149-06-06']],
    DateTime: [...clickhouse.columns.DateTime, ['=4294967295', '2106-02-07T06:28:15Z']],
    Date32: [{ kind: 'date' }, ...same('1900-01-01', '2299-12-31'), [days(-25568), '1899-12-31'], [days(120530), '2300-01-01'], [days(2 ** 31 - 2), '+5881580-07-10']],
    'DateTime64(0)': [INSTANT, [ticks(-2208988801, 0), '1899-12-31T23:59:59Z'], [ticks(10413792000, 0), '2300-01-01T00:00:00Z'], [ticks(253402300800, 0), '+010000-01-01T00:00:00Z']],
    'DateTime64(2)': [INSTANT, [ticks(-1, 2), '1969-12-31T23:59:59.990Z'], [ticks(-6216721920001, 2), '-000001-12-31T23:59:59.990Z']],
    'DateTime64(3, \'Asia/Kolkata\')': [INSTANT, ['2024-03-01 00:00:00.001', '2024-02-29T18:30:00.001Z'], [ticks(-5364662399500, 3), '1800-01-01T00:00:00.500Z']],
    'DateTime64(6)': [INSTANT, [ticks(13569465600000001n, 6), '2400-01-01T00:00:00.000001Z'], [ticks(0, 6), '1970-01-01T00:00:00Z']],
    'DateTime64(9)': [INSTANT, [ticks(-(2n ** 63n), 9), '1677-09-21T00:12:43.145224192Z'], [ticks(2n ** 63n - 1n, 9), '2262-04-11T23:47:16.854775807Z']],
    Dynamic: [{ kind: 'string' }, ['=\'\'', ''], ['=10', '10'], ['=9', '9'], ['=[1, NULL]', '[1,NULL]']],
    'Variant(String, UInt8)': [{ kind: 'string' }, ['=\'\'', ''], ['=7', '7']],
    Geometry: [{ kind: 'string' }, ['=CAST((1, 2) AS Point)', '(1,2)']],
    'Tuple(a UInt8, b Dynamic)': [{ kind: 'struct' }, ['=(1, NULL)', { a: 1, b: null }]],
  },
}
