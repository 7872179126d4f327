// Starts a checker as the language server, and starts it again when its settings change.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

async function stop() {
  const old = client;
  client = undefined;
  if (old?.isRunning()) await old.stop();
}

async function start() {
  await stop();
  const settings = vscode.workspace.getConfiguration("pi-forall");
  const server = { command: settings.get("command"), args: ["lsp", ...settings.get("arguments")] };
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "pi-forall" }));
  client = new LanguageClient("pi-forall", "pi-forall", server, { documentSelector });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(
      `Cannot run "${server.command}". Install it, or give its path in the setting pi-forall.command.`,
    );
  }
}

exports.activate = (context) => {
  let starting = start();
  const restart = () => (starting = starting.then(start, start));
  context.subscriptions.push(
    vscode.commands.registerCommand("pi-forall.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("pi-forall")) restart();
    }),
  );
};

exports.deactivate = stop;
