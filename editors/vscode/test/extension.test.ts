// Runs the bundle that is packed, against stand-ins for VS Code's API and for the sched command.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { test } from "node:test";
import { compileFunction } from "node:vm";

interface Extension {
  activate(context: { subscriptions: object[] }): Promise<void>;
  deactivate(): Promise<void>;
}

// Returns an object with these members, in which any other is a class or a function that does nothing.
function stub(members: object = {}): object {
  const nothing = Object.assign(function (): object { return stub(); }, members);
  return new Proxy(nothing, {
    get: (target, key) => (key in target || key === "then" || typeof key === "symbol" ? Reflect.get(target, key) : stub()),
    construct: (_target, _args, kind) => (Object.getPrototypeOf(kind) === Function.prototype ? stub() : Object.create(kind.prototype)),
  });
}

test("it starts sched lsp, says if that fails, and runs files", async (t) => {
  const folder = mkdtempSync(path.join(tmpdir(), "sched "));
  t.after(() => rmSync(folder, { recursive: true }));
  const sched = path.join(folder, "sched");
  let setting = path.join(folder, "missing");
  // It answers initialize, and then shutdown.
  const server = `#!${process.execPath}
    require("fs").writeFileSync(__filename + ".args", process.argv.slice(2).join(" "));
    const rpc = require(${JSON.stringify(require.resolve("vscode-jsonrpc/node"))});
    const connection = rpc.createMessageConnection(process.stdin, process.stdout);
    connection.onRequest((method) => (method === "initialize" ? { capabilities: {} } : null));
    connection.listen();`;
  writeFileSync(sched, server, { mode: 0o700 });

  const commands = new Map<string, () => Promise<void>>();
  const errors: string[] = [];
  const runs: string[][] = [];
  const vscode = stub({
    version: "1.82.0",
    env: { appName: "test", language: "en" },
    commands: { registerCommand: (name: string, run: () => Promise<void>) => commands.set(name, run) },
    workspace: stub({ workspaceFolders: undefined, getConfiguration: () => ({ get: (key: string, usual?: string) => (key === "path" ? setting : usual) }) }),
    window: stub({
      activeTextEditor: { document: { languageId: "sched", fileName: "/a b/m.sched" } },
      showErrorMessage: async (message: string) => void errors.push(message),
    }),
    tasks: stub(),
    Task: stub(),
    TaskScope: stub(),
    ProcessExecution: function (command: string, args: string[]): void { runs.push([command, ...args]); },
  });
  const bundle: { exports?: Extension } = {};
  compileFunction(readFileSync("dist/extension.js", "utf8"), ["module", "require"])(bundle, (name: string) => (name === "vscode" ? vscode : require(name)));
  await bundle.exports?.activate({ subscriptions: [] });
  assert.match(errors.splice(0).join("\n"), /set sched\.path/);

  setting = sched;
  await commands.get("sched.restart")?.();
  assert.deepEqual(errors, []);
  assert.equal(readFileSync(`${sched}.args`, "utf8"), "lsp");

  const manifest: { contributes: { commands: { command: string }[] } } = JSON.parse(readFileSync("package.json", "utf8"));
  assert.deepEqual([...commands.keys()], manifest.contributes.commands.map((c) => c.command));
  await commands.get("sched.solve")?.();
  await commands.get("sched.watch")?.();
  assert.deepEqual(runs, [[sched, "/a b/m.sched"], [sched, "--watch", "/a b/m.sched"]]);
  await bundle.exports?.deactivate();
});
