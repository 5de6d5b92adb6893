/** What a file may ask for. Past a limit it is refused, with a message that names the limit. */
export const LIMITS = {
  // Every format

  fileBytes: 64 * 2 ** 20,
  /** State and observation variables, with every member of a family. */
  variables: 20_000,
  /** Of one variable, in one range, or the leaves of one tree. */
  values: 200_000,
  /** With every member of a family. */
  actions: 20_000,
  horizon: 100_000,
  /** Below it, sums of rewards over terms and stages stay finite. */
  reward: 1e100,
  findingsPerRule: 20,

  // .fpomdp. RDDL shares `name`, `parameters`, `actionEntries` and `parents`.

  characters: 16_000_000,
  /** Names, numbers, signs and comments, with all the rows of a table counting as one. */
  tokens: 300_000,
  /** Of all tables together. */
  rows: 500_000,
  /** Characters in a name. */
  name: 1_000,
  /** Of one definition, or indices of one loop. */
  parameters: 50,
  /** Expressions, blocks and splits inside one another. */
  nesting: 60,
  /** Actions times variables and reward terms: what the model stores for its actions. */
  actionEntries: 20_000_000,
  /** The variables that one distribution or one reward term reads. */
  parents: 1_000,
  /** The work of expanding the whole file. A step is one edge of a decision diagram; see language/work.ts for the rest. */
  steps: 8_000_000,
  /** The variables in the marginals of one scheme, each counted as often as it occurs. */
  schemeEntries: 4_000,

  // The formats of other tools

  /** Over all variables. */
  allValues: 1_000_000,
  /** Actions times variables: each pair has a table. */
  tables: 2_000_000,
  /** Brackets or elements inside one another, and the variables of one table. */
  depth: 400,
  /** What wildcards may expand to. */
  cells: 8_000_000,
  /** Steps of decision-diagram arithmetic. */
  diagramSteps: 3_000_000,
  /** The same, however long the file is. */
  mostDiagramSteps: 16_000_000,
  /** The work of grounding an RDDL problem and building its tables. */
  groundingSteps: 40_000_000,
  /** Of an integer fluent in RDDL. */
  integerValues: 1_000,
  xmlTags: 3_000_000,
  /** Past it, the file is taken to be something other than it claims. */
  errors: 1_000,
  /** In all vectors of a policy. */
  policyNumbers: 25_000_000,
  /** Probabilities and rewards, where a conversion lists the states: about as many as fit in a file. */
  listedEntries: 5_000_000,
} as const;

/** What an analysis may take, unless the user says otherwise. */
export const DEFAULT_MEMORY_MEGABYTES = 1024;

/** A limit on work grows with the text that spells the work out, so that a long file is read in linear time. */
export function allowance(limit: 'steps' | 'cells' | 'diagramSteps' | 'groundingSteps', characters: number): number {
  return LIMITS[limit] + 2 * characters;
}
