// Inputs for the tests and the benchmark of reading: files that grow with a scale, and files past each limit.

const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join('\n');
const share = (at) => ((at * 7919) % 9973) / 10000 + 0.0001;
const pair = (at, separator = ' ') => `${share(at).toFixed(4)}${separator}${(1 - share(at)).toFixed(4)}`;

const cassandra = (states, actions, body) =>
  `discount: 0.9\nvalues: reward\nstates: ${states}\nactions: ${actions}\nobservations: 2\n${body}`;

const stateVar = (name, count) =>
  `<StateVar vnamePrev="${name}_0" vnameCurr="${name}_1"><NumValues>${count}</NumValues></StateVar>`;
const entry = (instance, table) => `<Entry><Instance>${instance}</Instance><ProbTable>${table}</ProbTable></Entry>`;
const condProb = (name, parents, body, type = 'TBL') =>
  `<CondProb><Var>${name}</Var><Parent>${parents}</Parent><Parameter type="${type}">${body}</Parameter></CondProb>`;
const pomdpx = (states, actions, transitions, type?) => `<pomdpx><Discount>0.9</Discount>
<Variable>${stateVar('x', states)}<ActionVar vname="a"><NumValues>${actions}</NumValues></ActionVar></Variable>
<InitialStateBelief>${condProb('x_0', 'null', entry('-', 'uniform'))}</InitialStateBelief>
<StateTransitionFunction>${condProb('x_1', 'a x_0', transitions, type)}</StateTransitionFunction></pomdpx>`;

const spudd = (count, body) =>
  `(variables ${lines(count, (at) => `(x${at} on off)`)}) (observations)\n${body}\ndiscount 0.9`;
const waiting = (count) => `action wait ${lines(count, (at) => `x${at} (SAMEx${at})`)} endaction`;

/** At scale 1 each has about 450 kB, as much as the largest public model. */
export const LARGE_FILES = {
  '.fpomdp, tables': {
    extension: 'fpomdp',
    text(scale) {
      const states = 3000 * scale;
      const row = (action) => (state) =>
        `${state} => {${state}: ${pair(4 * state + action, `, ${(state + action + 1) % states}: `)}},`;
      const action = (at) => `action A${at} { S' ~ table (S) {\n${lines(states, row(at))}\n} }`;
      return `model M discount 0.9 state S: 0..${states - 1} default { reward S }\n${lines(4, action)}`;
    },
  },
  '.pomdp, sparse entries': {
    extension: 'pomdp',
    text(scale) {
      const states = 1400 * scale;
      const step = (at) => {
        const [action, state] = [at % 4, at >> 2];
        const [stay, move] = pair(at).split(' ');
        const next = (state + action + 1) % states;
        return `T: ${action} : ${state} : ${state} ${stay}\nT: ${action} : ${state} : ${next} ${move}\nR: ${action} : ${state} : * : * ${at % 97}.5`;
      };
      return cassandra(
        states,
        4,
        `T: * : * : * 0.0\n${lines(4 * states, step)}\n${lines(states, (state) => `O: * : ${state} ${pair(state)}`)}`,
      );
    },
  },
  '.pomdp, matrices': {
    extension: 'pomdp',
    text(scale) {
      const row = (at) =>
        lines(50, (cell) =>
          pair(at * 50 + cell)
            .split(' ')
            .map((p) => (p / 50).toFixed(6))
            .join(' '),
        ).replaceAll('\n', ' ');
      return cassandra(
        100,
        5 * scale,
        `O: * uniform\n${lines(5 * scale, (action) => `T: ${action}\n${lines(100, (state) => row(100 * action + state))}`)}`,
      );
    },
  },
  'POMDPX, tables': {
    extension: 'pomdpx',
    text(scale) {
      const states = 750 * scale;
      const step = (at) =>
        pair(at)
          .split(' ')
          .map((p, move) => entry(`a${at % 4} s${at >> 2} s${((at >> 2) + move) % states}`, p))
          .join('\n');
      return pomdpx(states, 4, lines(4 * states, step));
    },
  },
  'POMDPX, diagrams': {
    extension: 'pomdpx',
    text(scale) {
      const node = (name, edges) => `<Node var="${name}">${edges}</Node>`;
      const row = (at) =>
        node(
          'x_1',
          pair(at)
            .split(' ')
            .map((p, move) => `<Edge val="s${(at + move) % 20}"><Terminal>${p}</Terminal></Edge>`)
            .join(''),
        );
      const table = (action) =>
        node(
          'x_0',
          lines(20, (state) => `<Edge val="s${state}">${row(20 * action + state)}</Edge>`),
        );
      return pomdpx(
        20,
        150 * scale,
        `<DAG>${node(
          'a',
          lines(150 * scale, (action) => `<Edge val="a${action}">${table(action)}</Edge>`),
        )}</DAG>`,
        'DD',
      );
    },
  },
  SPUDD: {
    extension: 'spudd',
    text(scale) {
      const tree = (variable, depth, at) =>
        depth === 0
          ? `(x${variable}' (on (${pair(at, ')) (off (')})))`
          : `(x${(variable + depth) % 20} (on ${tree(variable, depth - 1, 2 * at)}) (off ${tree(variable, depth - 1, 2 * at + 1)}))`;
      return spudd(
        20,
        lines(
          55 * scale,
          (action) =>
            `action a${action}\n${lines(20, (variable) => `x${variable} ${tree(variable, 3, 20 * action + variable)}`)}\nendaction`,
        ),
      );
    },
  },
};

/** Expressions are limited to 300,000 tokens, which these reach at about scale 20. */
export const LONG_EXPRESSIONS = {
  '.fpomdp, lines': {
    extension: 'fpomdp',
    text(scale) {
      const line = (action) => (at) =>
        `X[${at}]' ~ bernoulli(if X[${at}] and X[${(at + 1) % 20}] then ${share(20 * action + at).toFixed(4)} else 0.1)`;
      const action = (at) => `action A${at} {\n${lines(20, line(at))}\n}`;
      return `model M horizon 2 state X[0..19]: bool default { reward if X[0] then 1 else 0 }\n${lines(30 * scale, action)}`;
    },
  },
  '.fpomdp, one case': {
    extension: 'fpomdp',
    text(scale) {
      const states = 1000 * scale;
      const branch = (state) => `S == ${state} => {${state}: ${pair(state, `, ${(state + 1) % states}: `)}},`;
      return `model M horizon 2 state S: 0..${states - 1} action Go { reward S S' ~ case {\n${lines(states, branch)}\n} }`;
    },
  },
};

const POLICY_STATES = 100;
const vector = (at) => lines(POLICY_STATES, (state) => share(at + state).toFixed(6)).replaceAll('\n', ' ');
const sarsop = (states, vectors) =>
  `<Policy><AlphaVector vectorLength="${states}" numObsValue="1">\n${vectors}\n</AlphaVector></Policy>`;
const modelWith = (states) => cassandra(states, 2, 'T: * identity O: * uniform R: 0 : * : * : * 1');

/** At scale 1 each has about 900 kB, as much as the largest public policy. */
export const LARGE_POLICIES = {
  '.alpha': {
    extension: 'alpha',
    model: modelWith(POLICY_STATES),
    text: (scale) => lines(1000 * scale, (at) => `${at % 2}\n${vector(at)}\n`),
  },
  '.policy': {
    extension: 'policy',
    model: modelWith(POLICY_STATES),
    text: (scale) =>
      sarsop(
        POLICY_STATES,
        lines(1000 * scale, (at) => `<Vector action="${at % 2}" obsValue="0">${vector(at)}</Vector>`),
      ),
  },
};

export const OVERSIZED_POLICY = {
  extension: 'policy',
  model: modelWith(100_000),
  text: () => sarsop(100_000, '<SparseVector action="0" obsValue="0"/>'.repeat(1000)),
  limit: /Too many numbers in the vectors/,
};

export const OVERSIZED_FILES = {
  'a file of 65 MB': {
    extension: 'pomdp',
    text: () => '\n'.repeat(65 * 2 ** 20),
    limit: /characters in the file|limit of 64 MB/,
  },
  'a billion states': {
    extension: 'pomdp',
    text: () => cassandra(1e9, 2, ''),
    limit: /Too many states: 1,000,000,000. The limit is 200,000/,
  },
  'a million actions': { extension: 'pomdp', text: () => cassandra(2, 1e6, ''), limit: /Too many actions/ },
  'wildcards that fill dense rows': {
    extension: 'pomdp',
    text: () =>
      cassandra(
        100_000,
        1,
        `O: * uniform T: * : * : * 0.00001\n${lines(1000, (at) => `T: 0 : ${at} : 0 0 T: 0 : ${at} : ${at + 1} 0.00002`)}`,
      ),
    limit: /cells, the limit/,
  },
  'wildcards over many actions': {
    extension: 'pomdp',
    text: () =>
      cassandra(200_000, 10_000, `O: * uniform T: * identity\n${lines(10_000, (at) => `T: ${at} : ${at} uniform`)}`),
    limit: /cells, the limit/,
  },
  'endless errors': {
    extension: 'pomdp',
    text: () => cassandra(2, 2, 'T: no\n'.repeat(2e6)),
    limit: /limit of 1,000 errors/,
  },
  'a billion values': { extension: 'pomdpx', text: () => pomdpx(1e9, 2, ''), limit: /Too many values/ },
  'deep XML': {
    extension: 'pomdpx',
    text: () => `<pomdpx>${'<a>'.repeat(200_000)}`,
    limit: /nested deeper than the limit/,
  },
  'millions of tags': {
    extension: 'pomdpx',
    text: () => `<pomdpx>${'<a/>'.repeat(4e6)}</pomdpx>`,
    limit: /Too many XML tags/,
  },
  'a wide diagram': {
    extension: 'pomdpx',
    text: () => pomdpx(100_000, 2, '<DAG><SubDAG type="persistent" var="x_1"/></DAG>', 'DD'),
    limit: /steps, the limit/,
  },
  'deep brackets': {
    extension: 'spudd',
    text: () => spudd(1, `reward ${'[+ '.repeat(100_000)}`),
    limit: /nested deeper than the limit of 400/,
  },
  'many variables': { extension: 'spudd', text: () => spudd(25_000, ''), limit: /Too many variables/ },
  'a product that multiplies out': {
    extension: 'spudd',
    text: () =>
      spudd(60, `${waiting(60)} reward [* ${lines(60, (at) => `(x${at} (on (${1 + share(at)})) (off (1)))`)}]`),
    limit: /steps, the limit/,
  },
  'definitions that double': {
    extension: 'spudd',
    text: () =>
      spudd(
        1,
        `${waiting(1)} dd d0 (x0 (on (1))) enddd ${lines(80, (at) => `dd d${at + 1} [+ (d${at}) (d${at})] enddd`)} reward (d80)`,
      ),
    limit: /steps, the limit/,
  },
};
