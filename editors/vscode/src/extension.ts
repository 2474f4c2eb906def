// Starts `sched lsp`, and runs the open file. All knowledge of the language is the server's and the grammar's.
import * as path from "node:path";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

function command(): string {
  return vscode.workspace.getConfiguration("sched").get<string>("path") || "sched";
}

async function startServer(tables: vscode.FileSystemWatcher): Promise<void> {
  await deactivate();
  client = new LanguageClient(
    "sched",
    "sched",
    { command: command(), args: ["lsp"] },
    { documentSelector: [{ language: "sched", scheme: "file" }, { language: "sched", scheme: "untitled" }], synchronize: { fileEvents: tables } },
  );
  try {
    await client.start();
  } catch {
    void vscode.window.showErrorMessage(`Cannot start "${command()} lsp". Put sched on PATH, or set sched.path to its full path.`);
  }
}

// A task needs no shell, so no file name needs quoting, and its output stays when it ends.
async function runFile(title: string, flags: string[]): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  if (document?.languageId !== "sched") {
    return;
  }
  if (document.isUntitled || (document.isDirty && !(await document.save()))) {
    void vscode.window.showErrorMessage("Save the model first: sched runs the file.");
    return;
  }
  const execution = new vscode.ProcessExecution(command(), [...flags, document.fileName], { cwd: path.dirname(document.fileName) });
  const name = `${title} ${path.basename(document.fileName)}`;
  await vscode.tasks.executeTask(new vscode.Task({ type: "process" }, vscode.TaskScope.Workspace, name, "sched", execution));
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const tables = vscode.workspace.createFileSystemWatcher("**/*.{sched,csv,tsv,txt,xlsx}");
  context.subscriptions.push(
    tables,
    vscode.commands.registerCommand("sched.solve", () => runFile("solve", [])),
    vscode.commands.registerCommand("sched.watch", () => runFile("watch", ["--watch"])),
    vscode.commands.registerCommand("sched.restart", () => startServer(tables)),
    vscode.workspace.onDidChangeConfiguration((change: vscode.ConfigurationChangeEvent) => change.affectsConfiguration("sched.path") && startServer(tables)),
  );
  await startServer(tables);
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) {
    await client.stop();
  }
}
