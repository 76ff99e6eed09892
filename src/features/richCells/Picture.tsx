import { useContext, useRef, useState, type ReactElement } from 'react'
import { useBrowserLayoutEffect } from '../../react/hooks.js'
import { LabelsContext } from '../../react/labels.js'
import type { PictureLabels } from '../../react/rowLabels.js'
import { bytesOf, imageType, isDataImage, isRemoteImage } from './imageType.js'

const PICTURE_LABELS: PictureLabels = { image: 'Image', brokenImage: 'Broken image' }

/** Whether a value is meant as a picture. Other values, such as null or a file's name, stay text. */
export function isPicture(value: unknown, allowsRemote: boolean): boolean {
  return isDataImage(value) || allowsRemote && isRemoteImage(value) || bytesOf(value) !== undefined
}

/** Gives the image its source, and gives the function that frees it. */
function show(image: HTMLImageElement, source: string | Blob): () => void {
  if (typeof source === 'string') {
    image.src = source
    return () => undefined
  }
  if (source.type !== 'image/svg+xml') {
    const address = image.src = URL.createObjectURL(source)
    return () => { URL.revokeObjectURL(address) }
  }
  // A blob's address has the page's origin. Opened in a tab of its own, an SVG would run its scripts there.
  const reader = new FileReader()
  reader.onload = () => { image.src = reader.result as string }
  reader.readAsDataURL(source)
  return () => { reader.abort() }
}

/** Holds its picture only while it is drawn. */
export function Picture({ value, alt }: { value: unknown, alt: string | undefined }): ReactElement {
  const labels = { ...PICTURE_LABELS, ...useContext(LabelsContext) }
  const imageRef = useRef<HTMLImageElement>(null)
  const [failed, setFailed] = useState<unknown>()
  const bytes = bytesOf(value)
  const type = bytes && imageType(bytes)
  const isBroken = failed === value || bytes !== undefined && type === undefined

  useBrowserLayoutEffect(() => {
    const image = imageRef.current
    // jsdom has no addresses for blobs.
    if (!image || !(URL.createObjectURL as unknown)) return
    const content = bytesOf(value)
    const free = show(image, content ? new Blob([content.slice()], { type }) : value as string)
    return () => {
      // The node may go on to another row, which must not show this picture while its own loads.
      image.removeAttribute('src')
      free()
    }
  }, [value, type, isBroken])

  if (isBroken) return <span className="hightable-broken">{labels.brokenImage}</span>
  return <img ref={imageRef} alt={alt ?? labels.image} decoding="async" draggable={false} referrerPolicy="no-referrer" onError={() => { setFailed(() => value) }} />
}
