// The worker of `openDataFrame`. It asks for a reader once it knows the format.
import * as anyFormat from '../formats/openAnyFormat.js'
import { serveInline } from './serveInline.js'

serveInline({ anyFormat })
