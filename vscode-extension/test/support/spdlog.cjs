// Stands in for VS Code's logging library, which would have to be compiled.
const { appendFileSync, mkdirSync } = require("node:fs");
const { dirname } = require("node:path");

function ignore() {}

exports.setFlushOn = ignore;
exports.createAsyncRotatingLogger = async (_name, path) => {
  const write = (message) => {
    mkdirSync(dirname(path), { recursive: true });
    appendFileSync(path, `${message}\n`);
  };
  return {
    ...{ trace: write, debug: write, info: write, warn: write, error: write },
    ...{
      setLevel: ignore,
      setPattern: ignore,
      clearFormatters: ignore,
      flush: ignore,
      drop: ignore,
    },
  };
};
