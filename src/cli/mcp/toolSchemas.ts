import type { Tool } from '@modelcontextprotocol/sdk/types.js'

export const MAX_ROWS = 100
export const SHORT_TEXT = 1000
export const LONG_TEXT = 10_000

export type ToolCall =
  | { name: 'query', input: { query: string, truncate?: boolean } }
  | { name: 'describe_table', input: { table: string } }
  | { name: 'list_tables', input: { path?: string } }

const TABLE_NAMES = 'A table is the path or https URL of a Parquet, CSV, JSON, Arrow or Excel file, of an Iceberg table, or a folder of Parquet parts. '
  + 'Paths start at the server\'s root folder. A bare name, such as users or public.users, is a PostgreSQL table if the server has a database.'

export const TOOLS: (Tool & { name: ToolCall['name'] })[] = [
  {
    name: 'query',
    title: 'Run SQL',
    description: `Runs one SQL SELECT, and gives at most ${MAX_ROWS} rows of its result as a Markdown table. ${TABLE_NAMES} `
      + 'Put a path or URL in double quotes: SELECT city, count(*) FROM "data/trips.parquet" GROUP BY city. One query can join tables of any kinds; '
      + 'put the smaller one on the right. Write CONCAT(a, b), CAST(x AS TEXT), JOIN … ON and dates as \'2024-01-31\': '
      + 'there is no ||, ::, USING or DATE literal. LIKE ignores case. The only window function is ROW_NUMBER.',
    inputSchema: {
      type: 'object',
      properties: {
        query: { type: 'string', description: 'One SELECT statement.' },
        truncate: { type: 'boolean', default: true, description: `Text is cut at ${SHORT_TEXT} characters, or at ${LONG_TEXT} if this is false.` },
      },
      required: ['query'],
    },
    annotations: { readOnlyHint: true },
  },
  {
    name: 'describe_table',
    title: 'Describe a table',
    description: `Gives a table's source, its columns with their types, and its row count where that needs no scan. ${TABLE_NAMES}`,
    inputSchema: {
      type: 'object',
      properties: { table: { type: 'string', minLength: 1, description: 'The table\'s path, URL or name, without quotes.' } },
      required: ['table'],
    },
    annotations: { readOnlyHint: true },
  },
  {
    name: 'list_tables',
    title: 'List tables',
    description: 'Lists the data files in one folder, and names the folders in it. '
      + 'With no path it lists the tables of PostgreSQL if the server has a database, or else the root folder.',
    inputSchema: {
      type: 'object',
      properties: { path: { type: 'string', description: 'A folder under the root. "." is the root itself.' } },
    },
    annotations: { readOnlyHint: true, openWorldHint: false },
  },
]
