const times = (count, text) => Array.from({ length: count }, (_, at) => text(at)).join('');
const model = (rest) => `model M horizon 1 state A: bool ${rest} action Wait {}`;
const reward = (expression, head = '') => model(`${head} action Go { reward ${expression} }`);

/** Files that pass a limit, each with what its refusal must say. */
export const OVERSIZED = {
  length: { limit: /16,000,000 characters/, text: () => model(' '.repeat(16_000_000)) },
  tokens: { limit: /300,000 names/, text: () => reward(`1${'+1'.repeat(5_000_000)}`) },
  rows: { limit: /500,000 rows/, text: () => reward(`table (A) { ${'*=>1 '.repeat(3_000_000)} }`) },
  name: { limit: /1,000 characters/, text: () => reward(`table (A) { ${'é'.repeat(9_000_000)} }`) },
  'quoted name': { limit: /1,000 characters/, text: () => model(`const "${'x'.repeat(9_000_000)}" = 1`) },
  parameters: {
    limit: /50 parameters/,
    text: () => model(`def f(${times(9000, (i) => `p${i},`)}) = 0${times(9000, (i) => `+p${i}`)}`),
  },
  parentheses: { limit: /60 levels/, text: () => reward(`${'('.repeat(5000)}1${')'.repeat(5000)}`) },
  conditions: { limit: /60 levels/, text: () => reward(`${'if A then '.repeat(5000)}1${' else 0'.repeat(5000)}`) },
  powers: { limit: /60 levels/, text: () => reward(`1${' ^ 1'.repeat(5000)}`) },
  blocks: { limit: /60 levels/, text: () => model(`default {${'for i in 1..1 {'.repeat(5000)}`) },
  splits: { limit: /60 levels/, text: () => model(`scheme S = tree ${'A { true => '.repeat(5000)}`) },
  definitions: {
    limit: /too deep/,
    text: () => reward('f9000', `def f0 = 1 ${times(9000, (i) => `def f${i + 1} = f${i} `)}`),
  },
  doublings: {
    limit: /steps/,
    text: () =>
      reward('f60(0)', `def f0(x) = x ${times(60, (i) => `def f${i + 1}(x) = f${i}(2 * x) + f${i}(2 * x + 1) `)}`),
  },
  range: { limit: /200,000 values/, text: () => model('state S: 1..1e12') },
  family: { limit: /20,000 variables/, text: () => model('state S[1..10000, 1..10000]: bool') },
  actions: { limit: /20,000 actions/, text: () => model('action Go[i in 1..300, j in 1..300] {}') },
  'actions times variables': {
    limit: /20,000,000 in all/,
    text: () => model('state S[1..9000]: bool action Go[i in 1..9000] {}'),
  },
  loops: { limit: /steps/, text: () => model('default { for i in 1..99999 { for j in 1..99999 {} } }') },
  'loop indices': { limit: /steps/, text: () => model('default { for i in 1..99999, j in 1..99999 {} }') },
  'reward lines': {
    limit: /steps/,
    text: () => model('default { for i in 1..9999 { for j in 1..9999 { reward if A then i else j } } }'),
  },
  'reward terms': { limit: /steps/, text: () => reward('sum(i in 1..9999: sum(j in 1..9999: if A then i else j))') },
  'joint values': {
    limit: /steps/,
    text: () => reward('abs(sum(i in 1..50: if S[i] then 2 ^ i else 0))', 'state S[1..50]: bool'),
  },
  distributions: {
    limit: /steps/,
    text: () => model("state X, Y: 1..9999 default { A' ~ bernoulli(1 / (X + Y / 10000)) }"),
  },
  'unlike chances': {
    limit: /steps/,
    text: () =>
      model(
        "state S[1..45]: bool state X: 0..45 default { X' ~ sum(i in 1..45: bernoulli(if S[i] then 1 / i else 0)) }",
      ),
  },
  faults: { limit: /steps/, text: () => reward('sqrt(-X - Y / 1e5)', 'state X, Y: 1..9999') },
  'wide uniforms': {
    limit: /steps/,
    text: () => model('state S[1..19000]: 1..99999 initial { for i in 1..19000 { S[i] ~ uniform } }'),
  },
  parents: {
    limit: /1,000 variables/,
    text: () => reward('if all(i in 1..15000: S[i]) then 1 else 0', 'state S[1..15000]: bool'),
  },
  table: {
    limit: /steps/,
    text: () => reward(`table (X, Y) { ${times(9000, (i) => `${i}, ${i} => 1 `)} else => 0 }`, 'state X, Y: 0..9000'),
  },
  horizon: { limit: /100,000 stages/, text: () => model('').replace('horizon 1', 'horizon 1e9') },
  marginals: {
    limit: /4,000 variables/,
    text: () => model('state S[1..9000]: bool scheme C = for i in 2..9000 {S[i - 1], S[i]}'),
  },
  schemes: {
    limit: /steps/,
    text: () =>
      model(`state S[1..999]: bool ${times(3000, (n) => `scheme C${n} = for i in 2..999 {S[i - 1], S[i]} `)}`),
  },
  leaves: {
    limit: /200,000 leaves/,
    text: () =>
      model(`state S[0..29]: bool scheme T = tree ${times(30, (i) => `S[${i}] { else => `)}leaf${' }'.repeat(30)}`),
  },
};
