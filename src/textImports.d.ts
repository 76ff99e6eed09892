// Both come from scripts/textImports.ts.

/** A module and all that it imports, bundled into the text of one script. */
declare module '*?script' {
  const script: string
  export default script
}

/** A stylesheet as minified text. */
declare module '*.css?text' {
  const css: string
  export default css
}
