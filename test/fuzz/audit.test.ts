// Damaged exports before the verifier, and damaged spool segments on their way into both kinds of archive.
import assert from "node:assert/strict";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe } from "vitest";
import { parsePublicKey } from "../../pkg/audit/keys.ts";
import { segmentName, Spool } from "../../pkg/audit/spool.ts";
import { verifyExport } from "../../pkg/audit/verify.ts";
import { parseJson } from "../../pkg/base/json.ts";
import { openStore } from "../../pkg/cockpit/archive/store.ts";
import { batchOf, chainOf, decisions, linesOf, rootPublicKey, sidecar } from "../support/audit.ts";
import { backends } from "../support/databases.ts";
import type { Random } from "../support/random.ts";
import { scratchFolder } from "../support/scratch.ts";
import { fuzz } from "./fuzz.ts";
import { mutateJson, mutateList, mutateText } from "./mutate.ts";

const fixture = (name) => readFileSync(new URL(`../fixtures/audit-v1/${name}`, import.meta.url), "utf8");
const EXPORT = linesOf(fixture("export.jsonl"));
const KEY = parsePublicKey(fixture("root.pub"), "root.pub");

function damage(lines: string[], random: Random) {
  const at = random.below(lines.length);
  return random.pick([
    () => mutateList(lines, random),
    () => lines.with(at, mutateText(lines[at], random, lines)),
    () => lines.with(at, JSON.stringify(mutateJson(parseJson(lines[at]), random))),
    () => mutateText(lines.join("\n"), random).split("\n"),
  ])();
}

fuzz("an export verifies if, and only if, its records are unchanged", {
  runs: 200,
  make: (random) => ({ text: damage(EXPORT, random).join("\n"), pieceSize: 1 + random.below(5_000) }),
  async check({ text, pieceSize }) {
    const bytes = Buffer.from(text);
    const pieces = [];
    for (let at = 0; at < bytes.length; at += pieceSize) pieces.push(bytes.subarray(at, at + pieceSize));
    const { ok } = await verifyExport(pieces, KEY).catch((error) => {
      assert.equal(error.code, "invalid_input", error);
      return { ok: false };
    });
    // A byte-order mark, other line ends and blank lines are no change.
    const lines = text.replace(/^\ufeff/, "").split(/[\r\n]/);
    assert.equal(ok, lines.filter((line) => line.trim()).join("\n") === EXPORT.join("\n"));
  },
});

describe.each(Object.keys(backends))("%s", (kind) => {
  const folder = scratchFolder();
  let backend, archive;
  beforeAll(async () => {
    backend = await backends[kind]();
    archive = await openStore({ location: await backend.createDatabase(), rootPublicKey });
  });
  afterAll(async () => {
    await archive.close();
    await backend.stop();
    folder.remove();
  });

  fuzz(`a damaged segment gives ${kind} each of its intact records once and nothing else, and holds nothing up`, {
    runs: 50,
    make(random) {
      const { id, lines } = chainOf(sidecar, decisions(4));
      return { id, lines, damaged: damage(lines, random) };
    },
    async check({ id, lines: [start, ...records], damaged }) {
      const file = join(folder.path, segmentName(id, 1));
      writeFileSync(file, batchOf(damaged));
      const spool = new Spool(folder.path);
      const archived = [];
      try {
        for await (const batch of spool.batches()) {
          archived.push(...(await archive.ingest([batch.bytes])));
          await batch.release();
        }
      } finally {
        rmSync(file);
      }
      const left = linesOf(batchOf(damaged)).filter(Boolean);
      const intact = left[0] === start ? records.filter((line) => left.includes(line)) : [];
      assert.deepEqual(archived.filter((line) => line !== start).sort(), intact.sort());
      assert.equal(spool.backlog, 0);
    },
  });
});
