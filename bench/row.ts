/** One line of the table. Without a target it is only a comparison. */
export interface Row {
  what: string;
  result: string;
  detail?: string;
  target?: string;
  met?: boolean;
}

/** A figure with its upper limit. */
export function atMost(what: string, value: number, limit: number, unit: string, detail?: string): Row {
  return { what, result: `${rounded(value)} ${unit}`, target: `≤ ${limit} ${unit}`, met: value <= limit, detail };
}

export function rounded(value: number): string {
  return String(Number(value.toPrecision(3)));
}

export function table(rows: Row[]): string {
  const lines = rows.map(({ what, result, target, met, detail }) => {
    const verdict = met === undefined ? "" : met ? "met" : "**missed**";
    return `| ${[what, result, target ?? "", verdict, detail ?? ""].join(" | ")} |`;
  });
  return ["| Measured | Result | Target | Verdict | Detail |", "|---|---|---|---|---|", ...lines].join("\n");
}
