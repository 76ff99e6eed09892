export type { WorkbenchLabels } from './labels.js'
export type { WorkbenchHandle, WorkbenchProps } from './props.js'
export { SqlWorkbench } from './SqlWorkbench.js'
