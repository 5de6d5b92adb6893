import type { SparseMatrix } from '../../model/flat-matrix.ts';
import { type FlatAction, type FlatLimits, flatten } from '../../model/flat-model.ts';
import { type Numbering, numberingOf } from '../../model/flat-numbering.ts';
import type { Model } from '../../model/model.ts';
import { withinReach } from './reach.ts';

/**
 * A model as the search sees it. Its states hold only the variables whose current values can affect a reward or what
 * is seen later: state = visible index × `hidden.count` + hidden index. An action leads to an arrival, which is a joint
 * value of all variables, since the others may still be seen or sensed on the way.
 */
export interface Listing {
  readonly model: Model;
  readonly visible: Numbering;
  readonly hidden: Numbering;
  readonly stateCount: number;
  /** A sight is a joint value of all visible variables. The arrivals of one sight lie together. */
  readonly sightCount: number;
  readonly arrivalsPerSight: number;
  /** These two go by arrival. */
  readonly stateOf: Int32Array;
  readonly initial: Float64Array;
  readonly observationCount: number;
  /** Transitions go from states to arrivals, observations by arrival, and rewards by state. */
  readonly actions: readonly FlatAction[];
}

export function listingOf(original: Model, limits: FlatLimits): Listing {
  const { model, lasting } = withinReach(original);
  const isCut = model.states.some((state, variable) => state !== original.states[variable]);
  const flat = flatten(model, { ...limits, statesNoun: isCut ? 'states that can matter' : 'states' });
  const [visible, hidden, states] = [flat.visible, flat.hidden, flat.states].map(({ variables }) =>
    numberingOf(
      model.states,
      variables.filter((variable) => lasting.has(variable)),
    ),
  );
  const rows = renumbered(states, flat.states);
  const selected = new Map<SparseMatrix, SparseMatrix>();
  const narrowed = ({ transitions, observations, rewards }: FlatAction): FlatAction => {
    if (!selected.has(transitions)) selected.set(transitions, selectRows(transitions, rows));
    const ownRewards = new Float64Array(rows).map((row) => rewards[row]);
    return { transitions: selected.get(transitions)!, observations, rewards: ownRewards };
  };
  return {
    model,
    visible,
    hidden,
    stateCount: states.count,
    sightCount: flat.visible.count,
    arrivalsPerSight: flat.hidden.count,
    stateOf: renumbered(flat.states, states),
    initial: flat.initial,
    observationCount: flat.observations.count,
    actions: states.count === flat.states.count ? flat.actions : flat.actions.map(narrowed),
  };
}

/** The visible index of the states that a sight's arrivals become. */
export function visibleAt({ stateOf, arrivalsPerSight, hidden }: Listing, sight: number): number {
  return Math.floor(stateOf[sight * arrivalsPerSight] / hidden.count);
}

/** For each index of one numbering, its index in another. A variable that only the other has takes its first value. */
function renumbered(from: Numbering, to: Numbering): Int32Array {
  const indices = new Int32Array(from.count);
  for (const variable of from.variables.toReversed()) {
    const stride = from.strides[variable];
    for (let index = stride; index < stride * from.sizes[variable]; index++) {
      indices[index] = indices[index - stride] + to.strides[variable];
    }
  }
  return indices;
}

function selectRows(matrix: SparseMatrix, rows: Int32Array): SparseMatrix {
  const starts = new Int32Array(rows.length + 1);
  rows.forEach((row, at) => (starts[at + 1] = starts[at] + matrix.starts[row + 1] - matrix.starts[row]));
  const columns = new Int32Array(starts[rows.length]);
  const values = new Float64Array(columns.length);
  rows.forEach((row, at) => {
    columns.set(matrix.columns.subarray(matrix.starts[row], matrix.starts[row + 1]), starts[at]);
    values.set(matrix.values.subarray(matrix.starts[row], matrix.starts[row + 1]), starts[at]);
  });
  return { starts, columns, values };
}
