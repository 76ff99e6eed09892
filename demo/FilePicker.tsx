import type { ReactElement } from 'react'

interface FilePickerProps {
  label: string
  primary?: boolean
  onFile: (file: File) => void
}

/** It offers every file: many Parquet files have another extension, or none. */
export function FilePicker({ label, primary, onFile }: FilePickerProps): ReactElement {
  return (
    <label className={primary ? 'button primary' : 'button'}>
      {label}
      <input
        type="file"
        onChange={({ target }) => {
          const file = target.files?.[0]
          if (file) onFile(file)
          // Or picking the same file again would send no event.
          target.value = ''
        }}
      />
    </label>
  )
}
