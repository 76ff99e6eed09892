import { useEffect, type ReactElement, type ReactNode } from 'react'
import { FilePicker } from './FilePicker.js'
import logo from './logo.svg'

interface PageProps {
  name?: string
  summary?: string
  warnings?: string[]
  onOpen: (file: File) => void
  children: ReactNode
}

export function Page({ name, summary, warnings = [], onOpen, children }: PageProps): ReactElement {
  useEffect(() => {
    document.title = name ? `${name} · HighTable` : 'HighTable'
  }, [name])

  return (
    <>
      <header>
        <h1><a href="./"><img src={logo} alt="" width={22} height={22} /><span>HighTable</span></a></h1>
        <div className="file">
          <strong title={name}>{name}</strong>
          <span>{summary}</span>
        </div>
        <FilePicker label="Open file" onFile={onOpen} />
      </header>
      {warnings.length > 0 && (
        <ul className="warnings" aria-label="Warnings" tabIndex={0}>
          {warnings.map((warning, index) => <li key={index}>{warning}</li>)}
        </ul>
      )}
      <main>{children}</main>
    </>
  )
}
