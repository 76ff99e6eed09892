/** By the first bytes, as Latin-1. SVG is not among them: it is a document, and can hold script. */
const PICTURES: [signature: RegExp, mediaType: string][] = [
  [/^\x89PNG\r\n/, 'image/png'],
  [/^\xff\xd8\xff/, 'image/jpeg'],
  [/^GIF8[79]a/, 'image/gif'],
  [/^RIFF[^]{4}WEBP/, 'image/webp'],
  [/^[^]{4}ftyp(?:[^]{8}(?:[^]{4}){0,8})?avi[fs]/, 'image/avif'],
]

/** The media type of bytes that begin as a picture does. */
export function pictureType(bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 64))
  return PICTURES.find(([signature]) => signature.test(start))?.[1]
}
