// SPDX-License-Identifier: GPL-2.0-or-later
// Usage: node browser.js URL PROFILE_FOLDER EXPRESSION...
//
// Opens a page in Chromium, and waits for each expression in turn to be truthy. Prints a line of
// JSON for each, with its value and all requests and errors so far. SCREENSHOT=FILE saves a PNG.
"use strict";
const { spawn } = require("node:child_process");
const { writeFileSync } = require("node:fs");
const { setTimeout: sleep } = require("node:timers/promises");

const PATIENCE_MS = 90000;
const [url, profile, ...expressions] = process.argv.slice(2);
const requests = new Set(), errors = [], pending = new Map();

const browser = spawn(process.env.CHROMIUM ?? "chromium", [
	"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
	"--disable-background-networking", "--disable-component-update", "--remote-debugging-pipe",
	`--user-data-dir=${profile}`, `--window-size=${process.env.WINDOW ?? "1280,1000"}`,
	...(process.getuid() === 0 ? ["--no-sandbox"] : []),
], { stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"] });
process.on("exit", () => browser.kill());
process.on("SIGTERM", () => process.exit(1));

function receive({ id, method, params, result }) {
	if (id) pending.get(id)(result);
	else if (method === "Network.requestWillBeSent") requests.add(params.request.url);
	else if (method === "Runtime.exceptionThrown") errors.push(params.exceptionDetails.text);
	else if (method === "Log.entryAdded" && params.entry.level === "error") errors.push(params.entry.text);
}

let unread = "";
browser.stdio[4].setEncoding("utf8").on("data", (chunk) => {
	const messages = (unread + chunk).split("\0");
	unread = messages.pop();
	messages.forEach((text) => receive(JSON.parse(text)));
});

function call(method, params, sessionId) {
	const id = pending.size + 1;
	browser.stdio[3].write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
	return new Promise((resolve) => pending.set(id, resolve));
}

async function main() {
	const { targetId } = await call("Target.createTarget", { url: "about:blank" });
	const { sessionId } = await call("Target.attachToTarget", { targetId, flatten: true });
	const page = (method, params) => call(method, params, sessionId);

	await Promise.all(["Network", "Runtime", "Log"].map((domain) => page(`${domain}.enable`)));
	await page("Page.navigate", { url });
	for (const expression of expressions) {
		let value;
		while (!(value = (await page("Runtime.evaluate", { expression, returnByValue: true }))?.result.value))
			await sleep(100);
		if (process.env.SCREENSHOT && expression === expressions[0])
			writeFileSync(process.env.SCREENSHOT,
				(await page("Page.captureScreenshot", { captureBeyondViewport: true })).data, "base64");
		console.log(JSON.stringify({ value, requests: [...requests], errors }));
	}
	call("Browser.close");
}

setTimeout(() => {
	console.error("gave up waiting", errors);
	process.exit(1);
}, PATIENCE_MS).unref();
main();
