const { workspace } = require("vscode");

const path = () => workspace.getConfiguration("python").get("defaultInterpreterPath");

exports.activate = () => ({ environments: { getActiveEnvironmentPath: () => ({ path: path() }) } });
