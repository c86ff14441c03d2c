import { button, make } from "../../dom";
import type { Fault } from "../lesson";

/** Each fault in words, with a button that goes to its line. */
export function faultList(faults: Fault[], visit: (line: number) => void): HTMLElement[] {
  return faults.map(({ line, message }) =>
    make(
      "p",
      { class: "desk-fault" },
      button(`Line ${line}`, () => visit(line), { class: "place" }),
      " ",
      message,
    ),
  );
}
