/** The texts of the filter controls. `column` is the column's label. */
export interface FilterLabels {
  filter: string
}
