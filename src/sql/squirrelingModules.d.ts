// squirreling is pinned to one version, because we import these inner modules, which ship no types.

declare module 'squirreling/src/parse/parse.js' {
  import type { Statement, Token, UserDefinedFunction } from 'squirreling'

  export function parseStatement(state: { tokens: Token[], pos: number, lastPos: number, functions?: Record<string, UserDefinedFunction> }): Statement
}

declare module 'squirreling/src/expression/evaluate.js' {
  import type { AsyncRow, ExecuteContext, ExprNode } from 'squirreling'

  export function evaluateExpr(options: { node: ExprNode, row: AsyncRow, rows?: AsyncRow[], context: ExecuteContext }): Promise<unknown>
}

declare module 'squirreling/src/expression/binary.js' {
  export function applyBinaryOp(op: string, a: unknown, b: unknown): unknown
}
