/** A number in decimal digits: its sign, whole part, fraction and exponent. */
export const DECIMAL_SYNTAX = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,4}))?$/
