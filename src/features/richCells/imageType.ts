/** A signature is at the start of the bytes, read as Latin-1. */
const SIGNATURES: [type: string, signature: RegExp][] = [
  ['image/png', /^\x89PNG\r\n/],
  ['image/jpeg', /^\xff\xd8\xff/],
  ['image/gif', /^GIF8[79]a/],
  ['image/webp', /^RIFF[^]{4}WEBP/],
  // The major brand, or one of the compatible brands that follow the minor version.
  ['image/avif', /^[^]{4}ftyp(?:[^]{8}(?:[^]{4}){0,8})?avi[fs]/],
  ['image/svg+xml', /^(?:\xef\xbb\xbf)?\s*(?:<[?!][^>]*>\s*)*<svg[\s>]/],
]
/** An SVG may begin with a declaration and comments. */
const HEAD_BYTES = 1024

/** The bytes of a value that is bytes, or a record with `bytes`, as datasets on Hugging Face keep their images. */
export function bytesOf(value: unknown): Uint8Array | undefined {
  const inner = value instanceof ArrayBuffer || ArrayBuffer.isView(value) ? value : (Object(value) as { bytes?: unknown }).bytes
  if (inner instanceof ArrayBuffer) return new Uint8Array(inner)
  return ArrayBuffer.isView(inner) ? new Uint8Array(inner.buffer, inner.byteOffset, inner.byteLength) : undefined
}

/** The media type of an image, by its first bytes. */
export function imageType(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, HEAD_BYTES))
  return SIGNATURES.find(([, signature]) => signature.test(head))?.[0]
}

export function isDataImage(value: unknown): value is string {
  return typeof value === 'string' && /^data:image\//i.test(value)
}

export function isRemoteImage(value: unknown): value is string {
  return typeof value === 'string' && /^https?:\/\/\S+$/i.test(value)
}
