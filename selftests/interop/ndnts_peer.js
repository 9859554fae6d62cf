// SPDX-License-Identifier: GPL-2.0-or-later
// An NDNts producer or consumer on one face: a UDP flow to port 6363, or a Unix socket.
//
//   ndnts_peer.js serve UPLINK NAME FILE [SEGMENT_BYTES]   prints "ready", and runs until killed
//   ndnts_peer.js get UPLINK NAME                          prints the SHA-256 and the number of segments
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";

import { Version } from "@ndn/naming-convention2";
import { enableNfdPrefixReg } from "@ndn/nfdmgmt";
import { UdpTransport, UnixTransport } from "@ndn/node-transport";
import { digestSigning, Name } from "@ndn/packet";
import { BufferChunkSource, discoverVersion, fetch, serve } from "@ndn/segmented-object";

const port = 6363;

async function connect(uplink) {
  if (uplink.startsWith("/")) {
    enableNfdPrefixReg(await UnixTransport.createFace({}, uplink));
  } else {
    await UdpTransport.createFace({}, { host: uplink, port, bind: { port }, recvBufferSize: 1 << 22 });
  }
}

function publish(name, file, size = "1250") {
  const source = new BufferChunkSource(readFileSync(file), { chunkSize: Number(size) });
  const server = serve(name.append(Version, 1), source, {
    producerPrefix: name,
    freshnessPeriod: 600_000,
    signer: digestSigning,
  });
  console.log(`ready ${server.prefix}`);
}

async function download(name) {
  const versioned = await discoverVersion(name, { cOpts: { retx: 5 } });
  const fetching = fetch(versioned, { verifier: digestSigning });
  const hash = createHash("sha256");
  for await (const chunk of fetching.chunks()) {
    hash.update(chunk);
  }
  process.stdout.write(`${hash.digest("hex")} ${fetching.count}\n`, () => process.exit(0));
}

const [verb, uplink, name, ...rest] = process.argv.slice(2);
await connect(uplink);
await { serve: publish, get: download }[verb](new Name(name), ...rest);
