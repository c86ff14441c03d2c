import { copyRow, openDialog } from "../../dialog";
import { button, make } from "../../dom";
import { saveFile } from "../../save-file";
import { messageOf } from "../../text";
import { packSource } from "../../unpack";
import { counted } from "../card";
import { nameFor } from "./files";

/** Mail and forums often cut a link that is longer than this. */
const longLink = 2000;

function remark(text: string): HTMLElement {
  return make("p", { class: "meaning" }, text);
}

async function linkPart(text: string): Promise<HTMLElement> {
  const link = new URL(`#text=${await packSource(text)}`, location.href).href;
  const part = make("section", {}, copyRow("As a link", link, 2).element);
  const advice =
    link.length > longLink ? " It is long, and mail may cut it, so put it on a page or send the file." : "";
  part.append(remark(`The link holds the whole lesson, so later edits need a new one.${advice}`));
  if (/^(localhost|127\.|\[::1\])/.test(location.hostname))
    part.append(remark("This address works only on this computer."));
  return part;
}

function packagePart(title: string, text: string): HTMLElement {
  const status = make("p", { role: "status" });
  const meter = make("progress", { "aria-label": "Files gathered", hidden: "" });
  const pack = async (): Promise<void> => {
    if (!meter.hidden) return;
    Object.assign(meter, { hidden: false, value: 0 });
    status.textContent = "Packing…";
    try {
      const { makePackage } = await import("../scorm/package");
      const zip = await makePackage(title, text, (share) => (meter.value = share));
      const name = `${nameFor(title)}-scorm.zip`;
      saveFile(zip, name);
      status.textContent = `Saved “${name}” (${(zip.size / 1e6).toFixed(1)} MB). Upload it as it is, without unzipping.`;
    } catch (error) {
      status.textContent = `No package was made. ${messageOf(error)}`;
    }
    meter.hidden = true;
  };
  return make(
    "section",
    {},
    make("h3", {}, "As a package"),
    remark("A SCORM 1.2 zip with Saltus inside. It reports each student’s score, and resumes where they left off."),
    make("p", { class: "actions" }, button("Download for a course platform", pack, { class: "action" }), meter),
    status,
  );
}

interface Soundness {
  /** How many are known. */
  faults: number;
  /** Whether this very text has been solved for several seeds. */
  checked: boolean;
}

function warningOf({ faults, checked }: Soundness): string {
  if (faults > 0) return `This lesson has ${counted(faults, "fault")}, which students would meet too.`;
  return checked ? "" : "This text has not been checked. “Check answers” finds questions that cannot be marked.";
}

/** Opens the dialog that hands a lesson to students. */
export async function shareLesson(title: string, text: string, soundness: Soundness): Promise<void> {
  const link = await linkPart(text);
  // A second click may have come while the text was packed.
  if (document.querySelector("dialog[open]")) return;
  openDialog(
    "Share the lesson",
    make("p", { class: "desk-fault" }, warningOf(soundness)),
    link,
    packagePart(title, text),
    remark("A student who looks can find the answers in either. Use lessons for practice and small credit."),
  );
}
