/** Takes docs/images/machine.png. */

import { startSite } from "./support/site.ts";

const PROGRAM = `// Each call has a frame of its own.
int factorial(int n) {
    int result;
    result := 1;
    if (n > 1) {
        result := n * factorial(n - 1);
    }
    return result;
}

int main() {
    print "3! is ", factorial(3);
    return 0;
}
`;

const site = await startSite();
const tab = await site.newTab({ viewport: { width: 1200, height: 760 } });
await tab.visit(site.url);
await tab.open(PROGRAM, "func");
await tab.page.getByLabel("File name").fill("factorial.fnc");
await tab.run();
await (await tab.view("Machine")).getByText(/^0 of \d+ steps$/).waitFor();
const picture = async () => (await tab.page.locator("#caption, #state").allTextContents()).join();
for (let before; !/Return.*changed/.test((before = await picture()));) {
  await tab.button("Step").click();
  while ((await picture()) === before) await tab.page.waitForTimeout(20);
}
await tab.page.screenshot({ path: "../docs/images/machine.png" });
await site.close();
