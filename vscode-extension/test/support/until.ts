import { setTimeout as sleep } from "node:timers/promises";

/** Only a failure waits this long, so it can allow for a slow, busy machine. */
export const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 90_000);

type Falsy = false | "" | 0 | null | undefined;

/** Tries `attempt` until it gives something. `state` describes the situation if it never does. */
export async function until<T>(
  attempt: () => T | Falsy | Promise<T | Falsy>,
  state: () => string | Promise<string> = () => attempt.toString(),
): Promise<T> {
  const deadline = Date.now() + PATIENCE_MS;
  do {
    const result = await attempt();
    if (result) return result;
    await sleep(100);
  } while (Date.now() < deadline);
  throw new Error(`Waited in vain: ${await state()}`);
}
