// A goal's plot, and its conditions with their present values.
import { button, make } from "../dom";
import { keptEntries, type Values } from "../state";
import { messageOf, parseNumber } from "../text";
import { written } from "./arithmetic";
import type { Input } from "./input";
import type { Answer, Goal } from "./lesson";
import { gapOf, type Reading, readings, type Solver } from "./marking";
import { LivePlot } from "./plot";
import { phrase } from "./prose";

const signs: Record<string, string> = { "<=": "≤ ", ">=": "≥ ", "<": "< ", ">": "> " };

/** Has as many digits as it takes to tell the sides apart, so that 0.3 never seems to fail “≤ 0.3”. */
function sidesOf({ left, right }: Reading): [string, string] {
  const [a, b] = [left.value ?? Number.NaN, right.value ?? Number.NaN];
  const digits = [3, 4, 5, 6, 8, 12].find((digits) => written(a, digits) !== written(b, digits)) ?? (a === b ? 6 : 17);
  const side = (value: number, measure: string): string =>
    (parseNumber(measure) === undefined ? written(value, digits) : measure).replace(/^-/, "−");
  return [side(a, left.measure), side(b, right.measure)];
}

class Row {
  readonly element: HTMLElement;
  private readonly sign = make("span", { class: "sign", role: "img" });
  private readonly value = make("span", { class: "value" });

  constructor({ condition, wording }: Goal["conditions"][number]) {
    const name = wording ? phrase(wording) : make("span", {}, condition.replace(/[<>=≤≥].*/, ""));
    this.element = make("li", {}, this.sign, make("span", { class: "line" }, name, " ", this.value));
    this.show();
  }

  show(reading?: Reading): void {
    const gap = reading && gapOf(reading);
    const outcome = !reading || gap ? "undecided" : reading.holds ? "right" : "wrong";
    this.element.dataset.outcome = outcome;
    this.sign.ariaLabel = { right: "Met:", wrong: "Not met:", undecided: "Not known:" }[outcome];
    if (!reading || gap) this.value.replaceChildren(gap ?? "");
    else {
      const [left, right] = sidesOf(reading);
      const wanted = `${signs[reading.relation] ?? ""}${right}`;
      this.value.replaceChildren("now ", make("b", {}, left), `, needs ${wanted}`);
    }
  }
}

export class GoalInput implements Input {
  readonly element: HTMLElement;
  readonly plot: LivePlot;
  private readonly rows: Row[];
  private readonly list: HTMLElement;
  private readonly problem = make("p", { class: "aside", role: "status" });
  private values: Values;
  /** The parameters and the start that the goal is judged with, whatever is dragged in the plot. */
  private fixed?: string;
  private strayed = false;
  private judging = false;

  constructor(
    private readonly goal: Goal,
    private readonly solver: Solver,
    last?: Answer,
  ) {
    this.values = keptEntries(typeof last === "object" ? last : {}, (_, value) => Number.isFinite(value));
    this.plot = new LivePlot(goal.setting, this.values);
    this.plot.onChange = (parameters, starts) => this.hear(parameters, starts);
    this.rows = goal.conditions.map((condition) => new Row(condition));
    const items = this.rows.map(({ element }) => element);
    this.list = make("ul", { class: "conditions", "aria-label": "Conditions", "aria-live": "polite" }, ...items);
    this.element = make("div", {}, this.plot.element, this.list, this.problem);
  }

  answer(): Answer {
    if (this.fixed === undefined) throw new Error("Wait for the plot, and move its sliders.");
    return this.values;
  }

  show(): void {}

  private hear(parameters: Values, [start]: Values[]): void {
    const { controls } = this.goal;
    const others = JSON.stringify([keptEntries(parameters, (name) => !controls.includes(name)), start]);
    this.fixed ??= others;
    this.strayed = others !== this.fixed;
    this.values = keptEntries(parameters, (name) => controls.includes(name));
    void this.judge();
  }

  /** One request is out at a time, and the last is always for the present values. */
  private async judge(): Promise<void> {
    if (this.judging) return;
    const { values } = this;
    this.judging = true;
    this.list.ariaBusy = "true";
    let found: Reading[] = [];
    try {
      found = await readings(this.goal, values, this.solver);
      this.warnOfStraying();
    } catch (error) {
      this.problem.replaceChildren(messageOf(error));
    }
    for (const [index, row] of this.rows.entries()) row.show(found[index]);
    this.judging = false;
    if (values !== this.values) return this.judge();
    this.list.ariaBusy = "false";
  }

  private warnOfStraying(): void {
    if (!this.strayed) this.problem.replaceChildren();
    else if (!this.problem.querySelector("button")) {
      const back = button("Undo the rest", () => void this.plot.reset(this.values), { class: "action" });
      const names = this.goal.controls.join(", ");
      this.problem.replaceChildren(`You have changed more than ${names} in the plot, which does not count. `, back);
    }
  }
}
