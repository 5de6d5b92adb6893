const PIECES = [
  ...`( ) [ ] { } < > </ /> " ' : * - + # // /* */ <!-- --> <![CDATA[ & &#0; = => , . .. ~ \\ null uniform identity reset else`.split(
    ' ',
  ),
  ...'__proto__ constructor \0 \r \n \u00a0 \u2212 \u2032 \ud800 😀 é'.split(' '),
];
const NUMBERS = '0 1 2 3 -1 -0 0.5 1.0 .5 1. 0,5 1e-320 1e308 1e999 99 1000 4294967296 99999999999999999999 NaN'.split(
  ' ',
);

const TOKEN = /[\p{L}_][\p{L}\p{N}_]*|\d+(?:\.\d+)?|\S/gu;

/** One to four edits of a text, most of them at the level of its words, so that they get past the first checks. */
export function mutate(text, others, random) {
  const below = (count) => Math.floor(random() * count);
  const pick = (items) => items[below(items.length)];
  const splice = (from, to, piece) => text.slice(0, from) + piece + text.slice(to);
  const found = (pattern) => [...text.matchAll(pattern)];
  const replace = (pattern, pieceFor) => {
    const matches = found(pattern);
    const match = pick(matches);
    return match ? splice(match.index, match.index + match[0].length, pieceFor(match[0], matches)) : text;
  };
  const another = (_, matches) => pick(matches)[0];
  const edits = [
    () => replace(TOKEN, () => ''),
    () => replace(TOKEN, another),
    () => replace(TOKEN, (token) => pick([token, '']) + pick(PIECES)),
    () =>
      replace(TOKEN, (token) => pick([token.toUpperCase(), token.toLowerCase(), `${token} `.repeat(2 ** below(11))])),
    () => replace(/\p{L}[\p{L}\p{N}_]*/gu, another),
    () =>
      replace(/(?<=<(?:Instance|Parent|Var)>[^<]{0,40}|(?:var|val)=")[^\s<"]+|(?<=[(:] ?)[\p{L}*][\w'-]*/gu, another),
    () => replace(/\d+(?:\.\d+)?/g, () => pick(NUMBERS)),
    () => replace(/\d+(?:\.\d+)?/g, another),
    () => replace(/.*\n/g, () => ''),
    () => replace(/.*\n/g, (line, lines) => line + pick(lines)[0]),
    () => replace(/.*\n/g, () => `${pick(pick(others).split('\n'))}\n`),
    () => replace(/\([^()]*\)|\{[^{}]*\}|<(\w+)[^<>]*>[^<>]*<\/\1>/g, another),
    (at = below(text.length)) => splice(at, at + 1, String.fromCharCode(below(300))),
    () => text.slice(0, below(text.length)) + pick(['', text.slice(below(text.length))]),
  ];
  for (let count = 1 + below(2) * below(4); count > 0; count--) text = pick(edits)();
  return text;
}
