/** The service worker. It keeps one version of the site whole, for when there is no network. */

/** Set by the build. The folder's name changes with what is in it. */
declare const SITE: { folder: string; files: string[] };

interface LastingEvent extends Event {
  waitUntil(work: Promise<unknown>): void;
}

declare const self: {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  addEventListener(type: "install" | "activate", listener: (event: LastingEvent) => void): void;
  addEventListener(
    type: "fetch",
    listener: (event: { request: Request; respondWith(response: Promise<Response>): void }) => void,
  ): void;
};

const SLOW_MILLISECONDS = 3000;

const { scope } = self.registration;
// Several copies of the site may share an origin.
const prefix = `mez-playground ${scope} `;
const cacheName = prefix + SITE.folder;
const page = `${scope}index.html`;

self.addEventListener("install", (event) => {
  const files = [new Request(page, { cache: "no-cache" }), ...SITE.files];
  event.waitUntil(caches.open(cacheName).then((cache) => cache.addAll(files)));
});

// A new version comes here only once the old one's tabs have closed, as they need its files.
self.addEventListener("activate", (event) => {
  const tidy = async () => {
    const old = (await caches.keys()).filter((it) => it.startsWith(prefix) && it !== cacheName);
    await Promise.all([self.clients.claim(), ...old.map((name) => caches.delete(name))]);
  };
  event.waitUntil(tidy());
});

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const url = request.url.replace(/[?#].*/s, "");
  if (url === scope || url === page) event.respondWith(freshPage());
  else if (url.startsWith(scope + SITE.folder)) event.respondWith(keptFile(request));
});

async function freshPage(): Promise<Response> {
  const options = { cache: "no-cache", signal: AbortSignal.timeout(SLOW_MILLISECONDS) } as const;
  const fresh = await fetch(page, options).catch(() => Response.error());
  const chosen = fresh.ok ? fresh : ((await caches.match(page, { cacheName })) ?? fresh);
  // Some servers redirect index.html to its folder, and a page may not come from a redirect.
  return chosen.redirected ? new Response(chosen.body, chosen) : chosen;
}

async function keptFile(request: Request): Promise<Response> {
  return (await caches.match(request, { cacheName, ignoreVary: true })) ?? fetch(request);
}

export {};
