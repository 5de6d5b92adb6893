/** The limits on files in other tools' formats. */
export const LIMITS = {
  fileBytes: 64 * 2 ** 20,
  /** State and observation variables together. */
  variables: 2_000,
  valuesPerVariable: 200_000,
  /** Over all variables. */
  values: 1_000_000,
  actions: 10_000,
  /** Actions times variables: each pair has a table. */
  tables: 2_000_000,
  /** Brackets or elements within each other, and the parents of one table. */
  nesting: 400,
  /** Cells that wildcards may expand to, besides two for each character of the file. */
  cells: 8_000_000,
  /** Steps of decision-diagram arithmetic, besides two for each character of the file. */
  diagramSteps: 3_000_000,
  mostDiagramSteps: 16_000_000,
  xmlTags: 3_000_000,
  horizon: 100_000,
  findingsPerRule: 20,
} as const;
