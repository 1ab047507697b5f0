/** Takes docs/images/machine.png. */

import { startSite } from "./support/site.ts";

const PROGRAM = `// Each call has a frame of its own.
int factorial(int n) {
    if (n < 2) {
        return 1;
    }
    return n * factorial(n - 1);
}

int main() {
    print "3! is ", factorial(3);
    return 0;
}
`;

const site = await startSite();
const tab = await site.newTab({ viewport: { width: 1200, height: 720 } });
await tab.visit(site.url);
await tab.open(PROGRAM, "func");
await tab.page.getByLabel("File name").fill("factorial.fnc");
await tab.run();
await (await tab.view("Machine")).getByText(/^0 of \d+ steps$/).waitFor();
while (!(await tab.page.locator("#caption").getByText("Multiply").count())) {
  const before = await tab.page.locator("#caption").textContent();
  await tab.button("Step").click();
  await tab.page.waitForFunction(
    (it) => document.querySelector("#caption")?.textContent !== it,
    before,
  );
}
await tab.page.screenshot({ path: "../docs/images/machine.png" });
await site.close();
