// Runs the grammar on the engine that VS Code uses.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { OnigScanner, OnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, Registry, parseRawGrammar, type IGrammar } from "vscode-textmate";

interface Token {
  text: string;
  scope: string; // the innermost
  line: number;
}

const grammar: Promise<IGrammar | null> = new Registry({
  onigLib: loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => ({
    createOnigScanner: (patterns: string[]) => new OnigScanner(patterns),
    createOnigString: (text: string) => new OnigString(text),
  })),
  loadGrammar: async () => parseRawGrammar(readFileSync("sched.tmLanguage.json", "utf8"), "sched.tmLanguage.json"),
}).loadGrammar("source.sched");

async function tokenize(source: string): Promise<Token[]> {
  const loaded = await grammar;
  assert.ok(loaded);
  const tokens: Token[] = [];
  let state = INITIAL;
  for (const [line, text] of source.split("\n").entries()) {
    const result = loaded.tokenizeLine(text, state);
    tokens.push(...result.tokens.map((t) => ({ text: text.slice(t.startIndex, t.endIndex), scope: t.scopes.at(-1) ?? "", line })));
    state = result.ruleStack;
  }
  assert.equal(state.depth, 1, "a statement is still open at the end");
  return tokens;
}

const keyword = /^(keyword\.(other|control)|storage)/;

// Marks, as «this», the tokens of a source that have a scope.
async function mark(source: string, scope: RegExp): Promise<string> {
  const lines: string[] = source.split("\n").map(() => "");
  for (const t of await tokenize(source)) {
    lines[t.line] += scope.test(t.scope) ? `«${t.text}»` : t.text;
  }
  return lines.join("\n");
}

function marks(title: string, scope: RegExp, cases: string[]): void {
  test(title, async () => {
    for (const marked of cases) {
      assert.equal(await mark(marked.replace(/[«»]/g, ""), scope), marked);
    }
  });
}

marks("keywords of every statement", keyword, [
  "«agent» A «minimize» sum(w * max(0, t - d)); «agent» \"R&D\" «minimise» max(t)",
  "«job» a[i] in A, B: p = 1; «default» in A: p = 3; «prec» a, b -> c; «param» k = {a: 1}; «fn» f(x) = x",
  '«include» "a.sched"; «set» a.d = 1; «drop» a.d; «drop» «prec» a -> b; «show» 2; «plot»; «explain»; «assert» true',
  "«for» i in 1..3 { «if» i > 1 { «break» } «else» «if» f(i) { «continue» } «else» { «print» i } }",
  '«clock» «hours» «from» "2027-03-01"; «open» "Mon 08:00-12:00"; «closed» 4 «to» 8; «unbroken» «where» p < 4; «unbroken»',
  '«jobs» «from» "o.xlsx" «sheet» "S" «sideways» «visible» «day first» «columns» a, _ «where» a > 1: p = a',
  '«jobs» in A «from» (name); «table» rates «from» "r.csv"; «drop» «table» rates; «drop» «first setup»',
  "«setup» change[prev.colour][next.colour]; «first setup» 2; «batch» «parallel»: capacity = 4, setup = 1; «batch» «serial»",
  "«solve» «minimize» A «where» B <= 5 «using» exact «within» 5s; «solve» «fair nash»; «solve» «fair» «where» A < 3",
  '«keep» run[n]; «compare» a, b; «plot» a, b «to» "p.svg"; «record» "r.csv": n = n; «export» 2 (name); «check» (order)',
]);

marks("no word is reserved", keyword, [
  "«param» setup = open + table * first; «print» clock, batch, keep, record, solve, fair, to, from",
  "«job» job in agent: where = from, to = where and to or not within",
  "«agent» minimize «minimize» sum(sheet); «solve» «where» where > 1; «closed» to «to» to",
  "«check» a to from,\n  # the last one\n\n  setup b\n«setup» 2",
  "«job» a: p = 1, # goes on\n  setup = 2 +\n  open\n«open» \"Mon 08:00-12:00\"",
  "«prec» a ->\n  keep; «print» [\n  setup,\n  record\n]",
  "«for» m in {setup: 1}.all { «print» {open: 2} }",
  'jobsite; setups 2; «print» "solve; job" # solve',
]);

marks("a forgotten bracket or quote spoils one statement", keyword, ["«print» sum(max(1, \n«job» a: p = 1", '«print» "a\n«solve»']);

marks("comments, and the # of a predicate", /^comment/, [
  "«# all»\nsolve «# .B»",
  "print filter(front, #.B < 5 and # in x), map(x, [round(#.A), # * #index]) «# why»",
  "print sum(x, # + 1 «# (note)»\n), [1, «# (note)»\n2], map(x, «# a note»\n#)",
  'print "a # b", sum(x) «#.»',
]);

marks("numbers", /^constant\.numeric/, ["for i in «1»..«10» { print a1, «1.5e-3», «.5», «1_000», «0xff», «17».d }", "solve within «1m30s»"]);
marks("strings", /^string/, ["print «'»«it»\\'«s»«'», «“»«Order 17»«”», x"]);
marks("names of the language", /^variable\.language/, ["print «t», «horizon», tt, a.t, 1..«horizon», map(x, «#»)"]);

const examples: string[] = ["../../examples", "../../examples/table1"].flatMap((folder) =>
  readdirSync(folder).filter((name) => name.endsWith(".sched")).map((name) => `${folder}/${name}`),
);

test("the examples", async () => {
  assert.ok(examples.length > 20);
  for (const file of examples) {
    const source = readFileSync(file, "utf8");
    const tokens = (await tokenize(source)).filter((t) => t.text.trim() !== "");
    for (const t of tokens.filter((t) => t.scope === "source.sched")) {
      assert.match(t.text, /^[\s()[\]{}.;]+$/, `${file}:${t.line + 1}: only punctuation may go without a scope`);
    }
    // A line at the margin is a comment, or begins a statement, or closes a bracket.
    for (const [line, text] of source.split("\n").entries()) {
      if (/^[\w#]/.test(text)) {
        assert.match(tokens.find((t) => t.line === line)?.scope ?? "", text.startsWith("#") ? /^comment/ : keyword, `${file}:${line + 1}`);
      }
    }
  }
});
