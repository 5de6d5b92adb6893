/** What a .fpomdp file may ask for. Past a limit, the file is refused with a finding that names it. */
export const LIMITS = {
  /** The length of the file. */
  characters: 16_000_000,
  /** Names, numbers, signs and comments, with all the rows of a table counting as one. */
  tokens: 150_000,
  /** Of all tables together. */
  rows: 500_000,
  /** Characters in a name. */
  name: 1_000,
  /** Of one definition, or indices of one loop. */
  parameters: 50,
  /** Expressions, blocks and splits inside one another. */
  nesting: 60,
  /** State and observation variables, with every member of a family. */
  variables: 20_000,
  /** Of one variable, or in one range. */
  values: 100_000,
  /** With every member of a family. */
  actions: 20_000,
  /** Actions times variables and reward terms: what the model stores for its actions. */
  actionEntries: 20_000_000,
  /** The variables that one distribution or one reward term reads. */
  parents: 1_000,
  /** The work of expanding the whole file. A step is one edge of a decision diagram; see work.ts for the rest. */
  steps: 8_000_000,
  /** Added to `steps` for each character in the rows of tables, so that long tables are read in linear time. */
  stepsPerTableCharacter: 2,
  /** The size of one reward term. Below it, sums over terms and stages stay finite. */
  reward: 1e100,
  horizon: 100_000,
  /** The variables in the marginals of one scheme, each counted as often as it occurs. */
  schemeEntries: 4_000,
  findingsPerRule: 20,
} as const;

export type Limit = keyof typeof LIMITS;

export function limitText(limit: Limit): string {
  return LIMITS[limit].toLocaleString('en-US');
}
