/** The texts of detail panels. `row` is the number in the row's header. */
export interface DetailLabels {
  showDetail: string
  hideDetail: string
  detailOf: (row: number) => string
}

/** The texts of `display: 'image'`. */
export interface PictureLabels {
  /** What a screen reader says for a picture whose column has no `format`. */
  image: string
  brokenImage: string
}
