import { defineConfig } from "@playwright/test";

const port = process.env.TEST_PORT ?? "8137";
// A sub-path, so that every test shows that the site needs no root of its own.
const path = "/course/saltus/";
const baseURL = `http://127.0.0.1:${port}${path}`;

export default defineConfig({
  testDir: "web/tests",
  forbidOnly: true,
  // Software WebGL is slow, and these only guard against a hang.
  timeout: 180_000,
  expect: { timeout: 60_000 },
  workers: 1,
  reporter: "list",
  use: {
    baseURL,
    viewport: { width: 1120, height: 860 },
    // It would answer in place of the routes that tests set. hosting.spec.ts allows it.
    serviceWorkers: "block",
    permissions: ["clipboard-read", "clipboard-write"],
    launchOptions: { executablePath: process.env.CHROME || undefined },
  },
  webServer: { command: `.tools/serve -port ${port} -path ${path}`, url: baseURL },
});
