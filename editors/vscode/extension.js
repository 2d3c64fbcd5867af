// Starts `sched lsp`, which does all the work.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

async function start() {
  const path = vscode.workspace.getConfiguration("sched").get("path") || "sched";
  // Windows runs sched.cmd only through a shell.
  const shell = process.platform === "win32";
  const command = shell && path.includes(" ") ? `"${path}"` : path;
  // A shell would look for the launcher in the working folder, so that must not be the workspace.
  const options = { shell, cwd: __dirname };
  client = new LanguageClient(
    "sched",
    "Sched",
    { command, args: ["lsp"], options },
    { documentSelector: [{ language: "sched" }] },
  );
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(
      `Cannot start "${path} lsp". Put sched on the PATH, or set sched.path to its full path.`,
    );
  }
}

async function stop() {
  if (client?.isRunning()) {
    await client.stop();
  }
}

async function restart() {
  await stop();
  await start();
}

async function activate(context) {
  context.subscriptions.push(
    vscode.commands.registerCommand("sched.restartServer", restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("sched.path")) {
        restart();
      }
    }),
  );
  await start();
}

module.exports = { activate, deactivate: stop };
