// SPDX-License-Identifier: GPL-2.0-or-later
// @ts-check
// The live part of the status page. Names come from the wire, so they only ever become text nodes.

/**
 * @typedef {{interests: number, data: number, nacks: number, bytes: number}} Traffic
 * @typedef {{id: number, name: string, neighbour: ?string, state: string, path: string,
 *            in: Traffic, out: Traffic}} Face
 * @typedef {{prefix: string, face: string, origin: string, cost: number}} Route
 * @typedef {{version: string, node: ?string, scheme: string, rescue: string, time_s: number,
 *            cs_hits: number, cs_misses: number, hit_ratio: number,
 *            cs_entries: number, cs_capacity: number, pit_entries: number, pit_capacity: number,
 *            sit_entries: number, sit_capacity: number,
 *            drops: Record<string, number>, send_drops: Record<string, number>,
 *            faces: Face[], routes: Route[], route_count: number}} Status
 * @typedef {(read: (status: Status) => number | undefined) => number} Rate
 */

const PERIOD_MS = 1000;
const PATIENCE_MS = 5000;
const PICTURE_PERIOD_MS = 30000;
const HISTORY = 60;
const KINDS = /** @type {const} */ (["interests", "data", "nacks"]);

const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
/** @param {number} value */
const amount = (value) => (Number.isNaN(value) ? "–" : compact.format(value).replace("K", "k").replace("B", "G"));
/** @param {number} value */
const whole = (value) => value.toLocaleString("en");
/** @param {number} share */
const percent = (share) => (Number.isNaN(share) ? "–" : `${(100 * share).toFixed(1)}%`);
/** @param {number[]} values */
const sum = (values) => values.reduce((a, b) => a + b, 0);
/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * Rates between two readings. A counter that fell has started again.
 * @param {?Status} before
 * @param {Status} now
 * @returns {Rate}
 */
function ratesBetween(before, now) {
	return (read) => {
		if (!before) return NaN;
		const [then, value] = [read(before) ?? 0, read(now) ?? 0];
		return (value < then ? value : value - then) / (now.time_s - before.time_s);
	};
}

/**
 * @param {Rate} rate
 * @param {Face} face
 * @param {"in" | "out"} way
 * @param {keyof Traffic} kind
 */
const faceRate = (rate, face, way, kind) => rate((s) => s.faces.find((f) => f.id === face.id)?.[way][kind]);

/**
 * @param {string | Node} content
 * @param {string} [className]
 */
function cell(content, className = "") {
	const td = Object.assign(document.createElement("td"), { className });
	td.append(content);
	return td;
}

/**
 * @param {string} id
 * @param {HTMLElement[][]} rows
 */
function fill(id, rows) {
	byId(id).replaceChildren(...(rows.length ? rows : [[cell("none")]]).map((cells) => {
		const tr = document.createElement("tr");
		tr.append(...cells);
		return tr;
	}));
}

/**
 * Adds a figure with its last minute, and returns what updates it.
 * @param {string} title
 * @param {(value: number) => string} format
 * @returns {(value: number) => void}
 */
function tileAdd(title, format) {
	const template = /** @type {HTMLTemplateElement} */ (byId("tile"));
	const tile = document.importNode(template.content.children[0], true);
	const [heading, figure, chart] = tile.children;
	/** @type {number[]} */
	let history = [];

	heading.textContent = title;
	byId("tiles").append(tile);
	return (value) => {
		if (history.length || !Number.isNaN(value)) history = [...history, value || 0].slice(-HISTORY);
		const top = Math.max(...history) || 1;
		const points = history.map((v, i) => `${HISTORY - history.length + i},${20 - (20 * v) / top}`);
		figure.textContent = format(value);
		chart.children[0].setAttribute("points", points.join(" "));
	};
}

const tiles = {
	interests: tileAdd("Interests in, per second", amount),
	data: tileAdd("Data out, per second", amount),
	hits: tileAdd("Hit ratio now", percent),
	allHits: tileAdd("Hit ratio overall", percent),
	drops: tileAdd("Drops per second", amount),
};

/** @param {Status} status */
const allDrops = (status) => ({ ...status.drops, ...status.send_drops });

/**
 * @param {Status} status
 * @param {Rate} rate
 */
function showTiles(status, rate) {
	const hits = rate((s) => s.cs_hits);

	tiles.interests(sum(status.faces.map((face) => faceRate(rate, face, "in", "interests"))));
	tiles.data(sum(status.faces.map((face) => faceRate(rate, face, "out", "data"))));
	tiles.hits(hits / (hits + rate((s) => s.cs_misses)));
	tiles.allHits(status.hit_ratio);
	tiles.drops(rate((s) => sum(Object.values(allDrops(s)))));
}

/**
 * @param {Face} face
 * @param {Rate} rate
 */
function faceRow(face, rate) {
	const rates = /** @type {const} */ (["in", "out"]).flatMap((way) => [
		...KINDS.map((kind) => faceRate(rate, face, way, kind)),
		8 * faceRate(rate, face, way, "bytes"),
	]);

	return [
		cell(face.name, "name"),
		cell(face.neighbour ?? "", "name"),
		cell(face.state, face.state === "up" ? "" : "bad"),
		cell(face.path),
		...rates.map((value) => cell(amount(value), "number")),
	];
}

/**
 * @param {string} name
 * @param {number} value
 * @param {number} max
 */
function tableRow(name, value, max) {
	const bar = Object.assign(document.createElement("progress"), { max: max || 1, value, ariaLabel: name });

	return [cell(name), cell(bar), cell(`${whole(value)} of ${whole(max)}`, "number")];
}

/**
 * @param {Status} status
 * @param {Rate} rate
 */
function show(status, rate) {
	const { routes, route_count: routeCount } = status;
	const drops = Object.entries(allDrops(status)).filter(([, total]) => total);

	document.title = byId("title").textContent = status.node ? `ndnxdp: ${status.node}` : "ndnxdp";
	byId("settings").textContent = `scheme ${status.scheme}, rescue ${status.rescue}, version ${status.version}`;
	showTiles(status, rate);
	fill("faces", status.faces.map((face) => faceRow(face, rate)));
	fill("tables", [
		tableRow("Content Store", status.cs_entries, status.cs_capacity),
		tableRow("PIT", status.pit_entries, status.pit_capacity),
		tableRow("SIT", status.sit_entries, status.sit_capacity),
	]);
	fill("drops", drops.map(([reason, total]) => [
		cell(reason),
		cell(amount(rate((s) => allDrops(s)[reason])), "number"),
		cell(whole(total), "number"),
	]));
	byId("routes-title").textContent =
		routes.length < routeCount ? `Routes: the first ${routes.length} of ${whole(routeCount)}` : "Routes";
	fill("routes", routes.map((route) => [
		cell(route.prefix, "name"), cell(route.face, "name"), cell(route.origin), cell(whole(route.cost), "number"),
	]));
}

let pictureDue = 0;

/** @param {string} path */
const get = (path) => fetch(path, { signal: AbortSignal.timeout(PATIENCE_MS) });

/**
 * A reload may change the topology, so it is fetched again from time to time.
 * @param {Status} status
 */
async function showPicture(status) {
	if (!status.node) {
		byId("topology").textContent = "This router was given no topology.";
		return;
	}
	if (Date.now() < pictureDue) return;
	const response = await get("topology.svg");
	const text = await response.text();
	if (response.status !== 200) {
		byId("topology").textContent = response.ok ? "Drawing…" : text;
		return;
	}
	byId("topology").replaceChildren(new DOMParser().parseFromString(text, "image/svg+xml").documentElement);
	pictureDue = Date.now() + PICTURE_PERIOD_MS;
}

/** @param {?Status} before */
async function refresh(before) {
	/** @type {?Status} */
	let status = null;

	try {
		status = /** @type {Status} */ (await (await get("status.json")).json());
		if (status.time_s !== before?.time_s) show(status, ratesBetween(before, status));
		await showPicture(status);
	} catch {
		status = null;
	}
	document.body.classList.toggle("stale", !status);
	byId("health").textContent = status ? "live" : "the agent does not answer";
	setTimeout(refresh, PERIOD_MS, status);
}

refresh(null);
