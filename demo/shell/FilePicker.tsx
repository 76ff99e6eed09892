import type { ReactElement } from 'react'
import { fileOrigin, folderOrigin, type Origin } from '../workspace/origins.js'

interface FilePickerProps {
  label: string
  isPrimary?: boolean
  isFolder?: boolean
  onOpen: (origins: Origin[]) => void
}

/** It offers every file, since the format is told from the content. */
export function FilePicker({ label, isPrimary, isFolder, onOpen }: FilePickerProps): ReactElement {
  return (
    <label className={isPrimary ? 'button primary' : 'button'}>
      {label}
      <input
        type="file"
        multiple
        {...isFolder && { webkitdirectory: '' }}
        onChange={({ target }) => {
          const files = [...target.files ?? []]
          onOpen(isFolder && files.length > 0 ? [folderOrigin(files[0].webkitRelativePath.split('/')[0], files)] : files.map(fileOrigin))
          // Or picking the same file again would send no event.
          target.value = ''
        }}
      />
    </label>
  )
}
