// The cross-sum by regions (Feng and Zilberstein 2004). A sum of vectors, one for each outcome, is best exactly where
// each of its terms is. So choose a vector for one outcome, prune the other outcomes' vectors within its region, and go
// on from there. No sum is formed that is not best somewhere, and each LP sees only the few vectors that are left.
// The sums that are best somewhere can still be exponentially many in the outcomes.

import { takeSums } from './host';
import { scaledDifference } from '../../lp/kernel/loops/lines';
import { Floats, Ints, none } from '../../lp/kernel/memory';
import { sortByNearness } from '../../lp/kernel/pools/nearness';
import { marginProgram as program } from '../../lp/kernel/programs/margin-program';
import { inside } from './leader';
import { sweep } from './sweep';

/** Sums go to the host in batches of about this many numbers. */
const BATCH_CELLS = 1 << 16;

/** The vectors that are best somewhere in one region, for each outcome that leaves a choice there. */
class Options {
  count: i32 = 0;
  outcomes: Ints = none<i32>();
  /** The ids of entry i run from starts[i] to starts[i + 1]. */
  starts: Ints = none<i32>();
  ids: Ints = none<i32>();
  /** The entry to choose from next, and a witness for each of its vectors. */
  next: i32 = 0;
  witnesses: Floats = none<f64>();
  /** Serves each region inside this one in turn. */
  inner: Options | null = null;

  sizeOf(entry: i32): i32 {
    return this.starts[entry + 1] - this.starts[entry];
  }

  clear(entries: i32, idCount: i32): void {
    this.outcomes = this.outcomes.withRoom(entries);
    this.starts = this.starts.withRoom(entries + 1);
    this.ids = this.ids.withRoom(idCount);
    this.count = this.starts[0] = 0;
  }
}

const outermost = new Options();
let tolerance: f64 = 0;
let outcomeCount = 0;
/** By outcome, the id that is chosen. */
let chosen = none<i32>();
let wall = none<f64>();
let spareWitnesses = none<f64>();
let batchSize = 0;
let batchCount = 0;
let batchChoices = none<i32>();
let batchWitnesses = none<f64>();

/**
 * The vectors of outcome i have the ids from starts[i] to starts[i + 1]. It hands the host the sums that take the first
 * outcome's vectors from `first` to `end`, for which `witnesses` has beliefs.
 */
export function crossSum(
  vectors: Floats,
  width: i32,
  starts: Ints,
  outcomes: i32,
  witnesses: Floats,
  first: i32,
  end: i32,
  toleranceOfAll: f64,
): void {
  const idCount = starts[outcomes];
  program.begin(vectors, idCount, width, idCount, toleranceOfAll);
  // An outcome's vectors are pruned once at each level above its own.
  tolerance = toleranceOfAll / max(1, outcomes - 1);
  outcomeCount = outcomes;
  chosen = chosen.withRoom(outcomes);
  wall = wall.withRoom(width);
  batchSize = 1 + BATCH_CELLS / (outcomes + width);
  batchCount = 0;
  batchChoices = batchChoices.withRoom(batchSize * outcomes);
  batchWitnesses = batchWitnesses.withRoom(batchSize * width);
  outermost.clear(outcomes, idCount);
  outermost.count = outcomes;
  for (let id = 0; id < idCount; id++) outermost.ids[id] = id;
  for (let outcome = 0; outcome < outcomes; outcome++) {
    outermost.outcomes[outcome] = outcome;
    outermost.starts[outcome + 1] = starts[outcome + 1];
    if (outcome > 0) sortByNearness(vectors, width, outermost.ids.from(starts[outcome]), outermost.sizeOf(outcome), 2);
  }
  for (let branch = first; branch < end; branch++) descend(outermost, branch, witnesses.from(branch * width));
  flush();
}

function descend(options: Options, branch: i32, witness: Floats): void {
  const rivals = options.ids.from(options.starts[options.next]);
  chosen[options.outcomes[options.next]] = rivals[branch];
  if (options.count == 1) return emit(witness);
  const floorCount = program.floors.count;
  for (let rival = 0; rival < options.sizeOf(options.next); rival++) {
    scaledDifference(wall, 1, program.vectorOf(rivals[branch]), program.vectorOf(rivals[rival]), program.width);
    program.pushFloor(wall);
  }
  inside.load(witness, program.width);
  const inner = narrowed(options);
  if (inner.count == 0) emit(witness);
  else
    for (let at = 0; at < inner.sizeOf(inner.next); at++) descend(inner, at, inner.witnesses.from(at * program.width));
  program.keepFloors(floorCount);
}

/** Prunes the outcomes that are still open within the region. The one with the fewest vectors left is next. */
function narrowed(options: Options): Options {
  if (!options.inner) options.inner = new Options();
  const inner = options.inner!;
  inner.clear(options.count, options.starts[options.count]);
  for (let entry = 0; entry < options.count; entry++) {
    if (entry == options.next) continue;
    const size = options.sizeOf(entry);
    const kept = inner.ids.from(inner.starts[inner.count]);
    const witnesses = (spareWitnesses = spareWitnesses.withRoom(size * program.width));
    const count = sweep(options.ids.from(options.starts[entry]), size, 0, tolerance, kept, witnesses, false);
    chosen[options.outcomes[entry]] = kept[0];
    if (count == 1) continue;
    if (inner.count == 0 || count < inner.sizeOf(inner.next)) {
      inner.next = inner.count;
      spareWitnesses = inner.witnesses;
      inner.witnesses = witnesses;
    }
    inner.outcomes[inner.count++] = options.outcomes[entry];
    inner.starts[inner.count] = inner.starts[inner.count - 1] + count;
  }
  return inner;
}

function emit(witness: Floats): void {
  const width = program.width;
  for (let outcome = 0; outcome < outcomeCount; outcome++) {
    batchChoices[batchCount * outcomeCount + outcome] = chosen[outcome];
  }
  for (let column = 0; column < width; column++) batchWitnesses[batchCount * width + column] = witness[column];
  if (++batchCount == batchSize) flush();
}

function flush(): void {
  takeSums(batchCount, batchChoices.address, batchWitnesses.address);
  batchCount = 0;
}
