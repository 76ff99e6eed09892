import type { CSSProperties, ReactNode } from 'react'
import type { Engine } from '../engines/engine.js'
import type { SqlOptions, SqlTables } from '../sql/sqlDataFrame.js'
import type { DataFrame } from '../table/contract.js'
import type { WorkbenchLabels } from './labels.js'
import type { TextRange } from './text/tokens.js'

export interface WorkbenchProps {
  /** By name, or a function that is asked for each name in FROM. They stay the caller's to close. */
  tables?: SqlTables
  /** Runs the query in place of squirreling. If it can register tables, it gets those of `tables` that the query names. */
  engine?: Engine
  /** For squirreling. An engine has its own. */
  functions?: SqlOptions['functions']
  /** The text at first, and after Reset. */
  defaultQuery?: string
  /** The text, where the parent controls it. */
  query?: string
  onQueryChange?: (text: string) => void
  /** Called as each run starts. */
  onRun?: (query: string) => void
  /** Called when a run fails, which the workbench also shows. Never for a cancel. */
  onError?: (error: Error) => void
  /** Runs on mount and after Reset. Default: false. */
  autoRun?: boolean
  /** The reader can run the query, but not change it. */
  readOnly?: boolean
  /** Shown in the bar, after its buttons. */
  toolbar?: ReactNode
  /** Default: a HighTable. The workbench closes the frame, once what was drawn for it has unmounted. */
  renderResult?: (frame: DataFrame) => ReactNode
  /** Called when a result is about to be closed. If it gives a promise, such as that of an export, the result stays open until that settles. */
  holdResult?: (frame: DataFrame) => Promise<unknown> | undefined
  labels?: Partial<WorkbenchLabels>
  className?: string
  style?: CSSProperties
}

/** What the workbench's `ref` holds. */
export interface WorkbenchHandle {
  run(): void
  cancel(): void
  /** Focuses the editor, and selects that part of its text if one is given. */
  focus(selection?: TextRange): void
}
