import { useEffect, useState } from 'react'
import { messageOf, type Workspace } from '../workspace/workspace.js'

/** A part of the viewer that is downloaded when it is first wanted. */
export function useLoaded<Module>(workspace: Workspace, load: () => Promise<Module>, isWanted: boolean): Module | undefined {
  const [loaded, setLoaded] = useState<Module>()
  useEffect(() => {
    if (isWanted) load().then(setLoaded, (error: unknown) => { workspace.report('Could not load the viewer. Reload the page.', messageOf(error)) })
  }, [workspace, load, isWanted])
  return loaded
}
