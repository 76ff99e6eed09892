import { VList } from 'virtua'
import { WRAPPED_ROWS } from './chatText.ts'
import { driveWrapped, FONT, plainCells, ROW } from './wrappedDriver.tsx'

const rows = Array.from({ length: WRAPPED_ROWS }, (_, row) => row)

driveWrapped(<VList data={rows} style={FONT}>{row => <div style={ROW}>{plainCells(row)}</div>}</VList>)
