/** Serves dist/ to this computer alone, on the first free port from 8000. */

import { context } from "esbuild";
import console from "node:console";

const server = await context({});
const { port } = await server.serve({ host: "127.0.0.1", servedir: "dist" });
console.log(`The playground is at http://127.0.0.1:${port}/ (Ctrl+C ends it)`);
