import HighTable, { arrayDataFrame } from 'hightable'
import { createElement } from 'react'
import { renderToString } from 'react-dom/server'

console.log(renderToString(createElement(HighTable, { data: arrayDataFrame([{ city: 'Lyon' }, { city: 'Malmö' }]) })))
