// A call's arguments, one value a row. What raised a signal is marked, and comes first.
import { useMemo, useState, type ReactNode } from "react";
import { canonicalJson } from "../../../../audit/canonical.ts";
import { openJson } from "../../../../base/json.ts";
import type { Mark } from "../../../api-types.ts";
import { count, plural } from "../format.ts";
import { CopyButton } from "../ui/code.tsx";
import { Card } from "../ui/page.tsx";
import { Text } from "../ui/text.tsx";
import { leavesOf, type Leaf } from "./leaves.ts";
import { LongText } from "./long-text.tsx";

const FIRST_ROWS = 40;
const MORE_ROWS = 500;
const PATH_ENDS = 3;
const LONGEST_KEY = 120;

function Step({ step }: { step: string | number }): ReactNode {
  if (typeof step === "number") return <span className="step">[{step}]</span>;
  return (
    <span className="step">{step.length > LONGEST_KEY ? <LongText text={step} /> : <Text>{step || '""'}</Text>}</span>
  );
}

/** The JSON view has the levels that are left out. */
function Path({ path }: { path: (string | number)[] }): ReactNode {
  const steps = (part: typeof path): ReactNode => part.map((step, index) => <Step key={index} step={step} />);
  if (path.length === 0) return "(all)";
  if (path.length <= 2 * PATH_ENDS + 1) return steps(path);
  return (
    <>
      {steps(path.slice(0, PATH_ENDS))}
      <span className="step">… {plural(path.length - 2 * PATH_ENDS, "level")} …</span>
      {steps(path.slice(-PATH_ENDS))}
    </>
  );
}

function Row({ leaf }: { leaf: Leaf }): ReactNode {
  const { value, marks } = leaf;
  const isText = typeof value === "string" && value !== "";
  const text = isText ? value : canonicalJson(value);
  const ranges = marks.map(({ start = 0, end = text.length }) => ({ start, end }));
  const patterns = [...new Set(marks.map(({ pattern }) => pattern))];
  return (
    <div className={marks.length > 0 ? "flagged" : undefined}>
      <dt>
        <Path path={leaf.path()} />
      </dt>
      <dd className={isText ? undefined : "literal"}>
        <LongText text={text} marks={ranges} />
        {patterns.length > 0 && (
          <span className="flags">
            <Text>{patterns.join(", ")}</Text>
          </span>
        )}
      </dd>
    </div>
  );
}

function Rows({ value, marks }: { value: unknown; marks: Mark[] }): ReactNode {
  const leaves = useMemo(() => leavesOf(value, marks), [value, marks]);
  const [limit, setLimit] = useState(FIRST_ROWS);
  const numbered = [...leaves.entries()];
  const marked = numbered.filter(([, leaf]) => leaf.marks.length > 0);
  const others = numbered.filter(([, leaf]) => leaf.marks.length === 0).slice(0, limit);
  const shown = [...marked, ...others].map(([index, leaf]) => <Row key={index} leaf={leaf} />);
  const left = leaves.length - shown.length;
  return (
    <>
      <dl className="arguments">{shown}</dl>
      {left > 0 && (
        <div className="more">
          <span className="muted">
            {count(left)} of {count(leaves.length)} values are not shown. None of those is marked.
          </span>
          <button className="button" onClick={() => setLimit(limit + MORE_ROWS)}>
            Show more
          </button>
        </div>
      )}
    </>
  );
}

interface Props {
  value: unknown;
  marks: Mark[];
  /** Whether they are from the record. */
  redacted: boolean;
}

export function Arguments({ value: given, marks, redacted }: Props): ReactNode {
  // Very deep arguments arrive as JSON text, and their marks point into it.
  const value = useMemo(() => openJson(given), [given]);
  const [asJson, setAsJson] = useState(false);
  const controls = (
    <>
      <button className="button small" aria-pressed={asJson} onClick={() => setAsJson(!asJson)}>
        JSON
      </button>
      <CopyButton text={() => canonicalJson(value)} />
    </>
  );
  return (
    <Card title="Arguments" aside={controls} flush>
      {asJson ? (
        <div className="card-body raw">
          <LongText text={canonicalJson(value)} />
        </div>
      ) : (
        <Rows value={value} marks={marks} />
      )}
      {redacted && (
        <p className="card-note">As recorded: secrets and personal data are redacted, and long values cut.</p>
      )}
    </Card>
  );
}
