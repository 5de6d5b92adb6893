export interface Snippet {
  readonly label: string;
  /** It is proposed wherever this keyword is, and so only where it can stand. */
  readonly beside: string;
  readonly detail: string;
  /** In LSP's syntax for snippets. */
  readonly body: string;
}

export const SNIPPETS: readonly Snippet[] = [
  {
    label: 'model',
    beside: 'model',
    detail: 'A small, complete model',
    body: [
      '/** ${1:What the model is about.} */',
      'model ${2:Name}',
      'horizon ${3:5}',
      '',
      'state ${4:Broken}: bool',
      'observation ${5:Alarm}: bool',
      '',
      'default {',
      "\t${5:Alarm} ~ bernoulli(if ${4:Broken}' then 0.9 else 0.1)",
      '}',
      '',
      'action Run {',
      "\t${4:Broken}' ~ bernoulli(if ${4:Broken} then 1 else 0.1)",
      '\treward if ${4:Broken} then -10 else 2',
      '}',
      '',
      'action Repair {',
      "\t${4:Broken}' = false",
      '\treward -3',
      '}',
      '$0',
    ].join('\n'),
  },
  { label: 'state', beside: 'state', detail: 'A hidden state variable', body: 'state ${1:Name}: ${2:bool}' },
  {
    label: 'family',
    beside: 'state',
    detail: 'One state variable for each index',
    body: 'state ${1:Name}[1..${2:N}]: ${3:bool}',
  },
  {
    label: 'observation',
    beside: 'observation',
    detail: 'What the agent sees after each action',
    body: 'observation ${1:Name}: ${2:bool}',
  },
  {
    label: 'initial',
    beside: 'initial',
    detail: 'The probabilities at the start',
    body: ['initial {', '\t${1:Broken} ~ bernoulli(${2:0.5})', '}'].join('\n'),
  },
  {
    label: 'action',
    beside: 'action',
    detail: 'An action with a transition and a reward',
    body: ['action ${1:Name} {', "\t${2:Broken}' ~ bernoulli(${3:0.5})", '\treward ${4:0}', '}'].join('\n'),
  },
  {
    label: 'actions',
    beside: 'action',
    detail: 'One action for each index',
    body: ['action ${1:Name}[${2:i} in 1..${3:N}] {', '\t$0', '}'].join('\n'),
  },
  {
    label: 'for',
    beside: 'for',
    detail: 'Lines for each index',
    body: ['for ${1:i} in 1..${2:N} {', '\t$0', '}'].join('\n'),
  },
  {
    label: 'if',
    beside: 'if',
    detail: 'One of two numbers, values or distributions',
    body: 'if ${1:Broken} then ${2:1} else ${3:0}',
  },
  {
    label: 'case',
    beside: 'case',
    detail: 'The first branch whose condition is true',
    body: ['case {', '\t${1:Broken} => ${2:1},', '\telse => ${3:0},', '}'].join('\n'),
  },
  {
    label: 'table',
    beside: 'table',
    detail: 'Plain numbers or distributions, by the values of some variables',
    body: ['table (${1:Broken}) {', '\t${2:true} => ${3:1},', '\telse => ${4:0},', '}'].join('\n'),
  },
  { label: 'sum', beside: 'sum', detail: 'A sum over a range', body: 'sum(${1:i} in 1..${2:N}: ${3:1})' },
  { label: 'def', beside: 'def', detail: 'A named expression', body: 'def ${1:name}(${2:i}) = ${3:0}' },
  { label: 'scheme', beside: 'scheme', detail: 'Marginals to keep', body: 'scheme ${1:Name} = {${2:A}, ${3:B}}' },
  {
    label: 'tree',
    beside: 'scheme',
    detail: 'A scheme that splits the states into leaves',
    body: 'scheme ${1:Name} = tree ${2:A} { ${3:true} => ${4:B}, else => leaf }',
  },
  {
    label: 'require',
    beside: 'require',
    detail: "A loss that the search's schemes must be shown to stay within",
    body: 'require loss <= ${1:0.5}',
  },
  { label: '{…}', beside: 'bool', detail: 'Named values', body: '{${1:low}, ${2:high}}' },
  { label: '0..3', beside: 'bool', detail: 'A range of whole numbers', body: '${1:0}..${2:3}' },
];
