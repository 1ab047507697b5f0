import shared from "../vscode-extension/eslint.config.js";

export default [{ ignores: [".cache"] }, ...shared];
