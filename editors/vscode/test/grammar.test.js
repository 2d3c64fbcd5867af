// Runs the TextMate grammar through VS Code's own engine.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const wasm = fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));
const grammar = new textmate.Registry({
  onigLib: oniguruma.loadWASM(wasm).then(() => oniguruma),
  loadGrammar: async () => require("../syntaxes/sched.tmLanguage.json"),
}).loadGrammar("source.sched");

const MARKS = [
  ["support.type.unit", "u"],
  ["keyword.operator.sched", ""],
  ["keyword", "k"],
  ["storage", "k"],
  ["constant", "c"],
  ["string", "s"],
  ["comment", "r"],
  ["entity", "f"],
];

/** The line, with each coloured token written as mark<text>. */
async function marked(line) {
  return (await grammar)
    .tokenizeLine(line, textmate.INITIAL)
    .tokens.map(({ startIndex, endIndex, scopes }) => {
      const text = line.slice(startIndex, endIndex);
      const mark = MARKS.find(([scope]) => scopes.at(-1).startsWith(scope))?.[1];
      return mark ? `${mark}‹${text}›` : text;
    })
    .join("");
}

for (const expected of [
  'k‹time› c‹7› u‹days› k‹from› c‹2023-02-06› k‹in› s‹"Europe/Berlin"› k‹step› c‹15›u‹min›',
  "k‹var› level : u‹MW› k‹in› [c‹0›, c‹inf›] k‹every› c‹1› u‹h› k‹initial› c‹2› r‹// why›",
  "k‹let› step = c‹3› u‹h› * nominal + c‹1e-3› u‹MJ*L/mol› * f‹f›(x1 k‹as› u‹1/h›) / t",
  "k‹require› ramp k‹when› plant k‹is› on: time k‹in› [-c‹15›, c‹15›] u‹mol/s/h›",
  "k‹mode› on { k‹stay› >= c‹2› u‹h›; input == c‹0› }",
  "k‹storage› s : k‹like› cap { k‹loss› c‹10› u‹%› k‹per› c‹1› u‹h›; k‹cyclic› }",
  "k‹for› i k‹in› c‹1›..c‹3› { k‹require› x[i] <= start }",
  "k‹let› größe = k‹match› plant { standby: c‹1.1›, k‹else›: other }",
  "off -> start -> on",
]) {
  const line = expected.replace(/.‹|›/g, "");
  test(line, async () => assert.equal(await marked(line), expected));
}
