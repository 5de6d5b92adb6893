// Mistakes, and what is not finite: each at its place, in the file's own names.

import { test } from 'node:test';
import { checkFindings } from '../helpers.ts';
import { check, fluent, many, problem, readText } from './support.ts';

const COUNTER = fluent('n', 'state', 'int', 0);

test('what is not finite is refused by name', () => {
  check({ fluents: fluent('⟦fuel⟧', 'state', 'real', 0), cpfs: "fuel' = fuel;" }, /state-fluent "fuel" is real-valued/);
  check({ fluents: fluent('⟦push⟧', 'action', 'real', 0) }, /action-fluent "push" is real-valued/);
  check({ x: '⟦Normal⟧(0, 1) > 0' }, /Normal is continuous/);
  check({ reward: '⟦Poisson⟧(3)' }, /Poisson has infinitely many values/);
  check({ types: '⟦v⟧ : <a : real>;' }, /Vectors and structures/);
  check(
    { fluents: fluent('⟦n⟧', 'state', 'int', 0), cpfs: "n' = n + 1;" },
    /No range .* for the state-fluent n\. Bound it/,
  );
  check(
    { fluents: fluent('⟦buy⟧', 'action', 'int', 0), more: 'action-preconditions { buy >= 0; };' },
    /buy has no upper bound/,
  );
});

test('syntax, with reading going on at the next statement', () => {
  check(
    { x: 'x ^ ⟦)⟧', cpfs: "y' = switch (x) { case true ⟦1⟧ };" },
    /Expected an expression, but found "\)"/,
    /Expected ":"/,
  );
  check({ timing: 'horizon = ⟦5⟧\ndiscount = 1.0;' }, /Expected ";", but found "discount"/);
  check({ more: '⟦state-invariant⟧ { x; };' }, /Did you mean "state-invariants"/);
  check({ reward: '1 ⟦−⟧ 2' }, /Write a plain -/);
  check({ more: '⟦reward⟧ = 1;' }, /"reward" is given twice/);
  checkFindings(readText, 'domain d { types ⟦{⟧', /but the file ends here/);
});

test('names and types', () => {
  const up = { fluents: fluent('up(t)', 'state', 'bool', false), cpfs: "up'(?t) = up(?t);" };
  check({ x: '⟦GO⟧' }, /no fluent "GO".*did you mean "go"/);
  check({ ...up, x: '⟦up⟧', reward: 'up(⟦?u⟧)' }, /"up" takes 1 argument \(t\), not 0/, /no variable "\?u"/);
  check({ ...up, x: 'exists_{?l : level} up(⟦?l⟧)' }, /type t, but this is of type level/);
  check({ ...up, x: 'up(⟦e⟧)' }, /"e" is not a fluent, nor an object of type t in i/);
  check({ x: '⟦0.5⟧', reward: '1 + ⟦@low⟧' }, /type bool, but this is of type real/, /a number or a truth value/);
  check(
    { fluents: fluent('l', 'state', 'level', '@low'), cpfs: "l' = ⟦@hihg⟧;" },
    /not a value of the type level.*"@high"/,
  );
  check({ reward: 'sum_{?l : level} switch (⟦?l⟧) { case @low : 1 }' }, /no case for @mid or @high/);
  check({ reward: 'sum_{?t : t} switch (⟦?t⟧) { case a : 1, case b : 2 }' }, /no case for c/);
  check({ x: "⟦go⟧'", reward: '⟦exo⟧[1]' }, /Only a state-fluent has a next value/, /no function "exo".*"exp"/);
  check({ fluents: fluent('⟦y⟧', 'state', 'bool', false) }, /"y" has no definition/);
  check({ fluents: fluent('y', 'state', 'bool', false), cpfs: '⟦y⟧ = y;' }, /defined with a prime, as y'/);
  check({ fluents: fluent('⟦x⟧', 'non', 'bool', false) }, /"x" is declared twice/);
  check(
    { fluents: fluent('i', 'interm', 'bool') + fluent('j', 'interm', 'bool'), x: 'i', cpfs: '⟦i⟧ = j; j = i;' },
    /i reads j and j reads i/,
  );
});

test('an instance is checked against its domain', () => {
  const fluents = fluent('W(t)', 'non', 'int', 1);
  check(
    { fluents, instance: 'non-fluents { W(⟦e⟧) = 1; W(a) = ⟦0.5⟧; ⟦x⟧; };' },
    /"e" is not an object of type t/,
    /whole number/,
    /Only a non-fluent/,
  );
  check({ instance: 'init-state { x = ⟦2⟧; };' }, /true or false/);
  check({ objects: 't : {a, ⟦a⟧};' }, /"a" is declared twice/);
  check({ instance: 'max-nondef-actions = ⟦-1⟧;' }, /whole number, or pos-inf/);
  checkFindings(readText, problem({}).replace('domain = d', 'domain = ⟦D⟧'), /no domain "D".*did you mean "d"/);
});

test('a number that breaks a rule of the domain is blamed where the instance states it', () => {
  const fluents = fluent('P(t)', 'non', 'real', 0.5);
  const instance = 'non-fluents { P(a) = 0.1; ⟦P(b) = 1.5⟧; P(c) = 0.2; };';
  check(
    { fluents, instance, x: 'x ^ exists_{?t : t} Bernoulli(P(?t))' },
    /^error: x' gives Bernoulli the probability 1\.5\./,
  );
  check(
    { fluents, instance, more: 'state-invariants { forall_{?t : t} P(?t) <= 1; };' },
    /non-fluents break .*"forall_\{\?t : t\} P\(\?t\) <= 1"/,
  );
  check({ instance: 'init-state { ⟦x⟧; };', more: 'state-invariants { ~x; };' }, /initial state breaks .*"~x"/);
});

test('an undefined value is an error where a run reaches it, and a warning where none does', () => {
  const climbing = { fluents: COUNTER, cpfs: "n' = min[n + 1, 3];" };
  check(
    { ...climbing, x: '⟦Bernoulli⟧(n / 2)' },
    /^error: .*probability 1\.5, in a state that a run reached in 3 steps/,
  );
  check(
    { ...climbing, x: '⟦Bernoulli⟧(n / 2)', timing: 'horizon = 3; discount = 1.0;' },
    /^warning: .*no trial run reached/,
  );
  check({ ...climbing, x: 'if (n < 3) then Bernoulli(n / 2) else true' });
  check({ ...climbing, x: 'n > 0 ^ Bernoulli(1 / n)' });
  check({ reward: '⟦1 / x⟧' }, /^error: The reward is not a finite number.*in the initial state/);
  check({ x: '⟦Discrete⟧(level, @low : 0.5, @mid : 0.4) == @low' }, /^error: .*sum to 0\.9, not 1/);
  check({ x: '⟦Discrete⟧(level, @low : 0.3333, @mid : 0.6666) == @low' }, /^warning: .*rescaled/);
  const bounded = 'state-invariants { n >= 0; n <= 2; };';
  check(
    { fluents: COUNTER, cpfs: "⟦n⟧' = n + go;", more: bounded },
    /^error: n' can be 3, outside its range of 0 to 2/,
  );
  check({ fluents: COUNTER, cpfs: "n' = n + go;", more: `${bounded} action-preconditions { go => n < 2; };` });
});

test('preconditions that an agent cannot follow', () => {
  const more = 'action-preconditions { ⟦go => x⟧; };';
  check(
    { fluents: fluent('seen', 'observ', 'bool'), cpfs: "seen = x';", more },
    /action go depend on x, which the agent cannot see/,
  );
  check({ more: "action-preconditions { ⟦go => x'⟧; };" }, /reads the next value of x/);
  check(
    { x: 'true', more: 'action-preconditions { go; ⟦go => ~x⟧; };' },
    /^error: The preconditions allow no action, in a state/,
  );
  check({ more: 'action-preconditions { go; };', instance: 'max-nondef-actions = ⟦0⟧;' }, /No action meets/);
});

test('limits are named', () => {
  const at = (parts) => problem(parts).replace('instance i', 'instance ⟦i⟧');
  const family = (role) => fluent('f(t, t)', role, 'bool', false);
  checkFindings(
    readText,
    at({ fluents: family('state'), cpfs: "f'(?t, ?u) = true;", objects: many(200) }),
    /40,001\. The limit is 20,000/,
  );
  checkFindings(readText, at({ fluents: family('action'), objects: many(6) }), /more than the limit of 20,000 actions/);
  check({ reward: `${'('.repeat(400)}⟦(⟧1${')'.repeat(401)}` }, /levels of nesting/);
  check({ reward: `x${' - x + x'.repeat(2000)}` });
});
