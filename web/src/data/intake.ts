import type { Context } from "../controls/fields";
import { openDialog } from "../dialog";
import { button, make } from "../dom";
import { decode } from "../editor/decode";
import type { UseEditor } from "../editor/offer";
import { limits } from "../generated";
import type { Program } from "../solver/client";
import { messageOf } from "../text";
import { packSource } from "../unpack";
import { Panel } from "./panel";
import { hasData, tableOf } from "./table";

const sizeLimit = `the limit of ${limits.tableBytes / 1e6} MB for a table`;
const sheetTypes = "xlsx,xlsm,xls,ods,numbers".split(",");
const tableTypes = ["csv", "tsv", "tab", "dat", "prn", ...sheetTypes];

/** Takes what is dropped, pasted or chosen: tables for the panel, and models for the editor. */
export class Intake {
  private readonly panel: Panel;

  constructor(
    private readonly context: Context,
    program: Program,
    private readonly useEditor: UseEditor,
  ) {
    // Only a text of one's own can have a draft.
    const keep = (): unknown => context.store.state.src && useEditor((editor) => editor.keepTable());
    this.panel = new Panel(context, program, keep);
  }

  /** A model that comes with a table is opened first. */
  async openFiles(files: File[]): Promise<void> {
    const { store, notices } = this.context;
    const kinds = await Promise.all(files.map(holdsTable));
    const [[table, ...others], models] = [files.filter((_, i) => kinds[i]), files.filter((_, i) => !kinds[i])];
    if (models.length > 0) await this.useEditor((editor) => editor.openFiles(models));
    if (!table) return;
    await store.typed;
    await this.openTable(table);
    if (others.length > 0) notices.show("data", [`The page holds one table, so only “${table.name}” was opened.`]);
  }

  async paste(text: string): Promise<void> {
    if (resemblesTable(text)) return this.take("The pasted table", () => text);
    this.context.notices.show("data", ["What was pasted is no table of numbers. To paste a model, press Edit first."]);
  }

  /** Opens the dialog for those who cannot drop or paste on the page. */
  ask(): void {
    if (document.querySelector("dialog[open]")) return;
    const names = this.context.store.model.variables.slice(0, 3);
    const example = [["t", ...names], ...[0, 1].map((t) => [t, ...names.map(() => "…")])];
    const placeholder = example.map((row) => row.join(", ")).join("\n");
    const field = make("textarea", { rows: "7", spellcheck: "false", wrap: "off", placeholder });
    const accept = [...tableTypes, "txt"].map((type) => `.${type}`).join();
    const picker = make("input", { type: "file", accept, hidden: "" });
    picker.addEventListener("change", () => {
      const [file] = picker.files ?? [];
      dialog.close();
      if (file) void this.openTable(file);
    });
    const show = (): void => {
      field.focus();
      if (field.value.trim() === "") return;
      dialog.close();
      void this.take("The pasted table", () => field.value);
    };
    const dialog = openDialog(
      "Observations",
      make("p", {}, "A table needs a header, a column of times, and columns named like the model’s variables."),
      make(
        "div",
        { class: "copy-row" },
        make("label", {}, "Paste or type it here, or drop its file on the page", field),
      ),
      make(
        "div",
        { class: "data-actions" },
        button("Show the points", show, { class: "outlined" }),
        button("Choose a file…", () => picker.click(), { class: "outlined" }),
        picker,
      ),
      make("p", { class: "meaning" }, "The data are read in this browser, and sent nowhere."),
    );
    field.focus();
  }

  private openTable(file: File): Promise<void> {
    return this.take(`“${file.name}”`, async () => {
      if (sheetTypes.includes(typeOf(file)))
        throw new Error("it is a spreadsheet’s own file. Save the sheet as CSV, or copy its cells and paste them here");
      // The limit is on UTF-8, and UTF-16 may take twice the room.
      if (file.size > 2 * limits.tableBytes + 2) throw new Error(`it is larger than ${sizeLimit}`);
      return textOf(file).catch(() => Promise.reject(new Error("it cannot be read")));
    });
  }

  private async take(name: string, read: () => string | Promise<string>): Promise<void> {
    const { store, notices } = this.context;
    notices.show("data", []);
    try {
      const text = await read();
      if (new Blob([text]).size > limits.tableBytes) throw new Error(`it is larger than ${sizeLimit}`);
      // A link that came without its table still says how to read that.
      const manner = hasData(store.state) ? {} : store.state;
      await this.panel.open({ ...tableOf(manner), data: await packSource(text) });
    } catch (error) {
      notices.show("data", [`${name} was not opened: ${messageOf(error).replace(/\.$/, "")}.`]);
    }
  }
}

function typeOf({ name }: File): string {
  return /\.(\w+)$/.exec(name)?.[1]?.toLowerCase() ?? "";
}

async function textOf(file: Blob): Promise<string> {
  return decode(new Uint8Array(await file.arrayBuffer()));
}

async function holdsTable(file: File): Promise<boolean> {
  if (["saltus", "ode"].includes(typeOf(file))) return false;
  return tableTypes.includes(typeOf(file)) || textOf(file.slice(0, 20_000)).then(resemblesTable, () => false);
}

/** Rows of numbers outnumber equations. */
function resemblesTable(text: string): boolean {
  const lines = text.slice(0, 20_000).split(/[\r\n]+/);
  const rows = lines.filter((line) => !/[=#\0]/.test(line) && /(^|[\s,;|"])[-+−.]?\d.*[\s,;|"][-+−.]?\d/.test(line));
  return rows.length > lines.filter((line) => /^[^#]*=/.test(line)).length && !text.includes("\0");
}
