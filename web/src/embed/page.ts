// The script of embed.html: the laboratory as one classic script, which a sandboxed frame may load from any host.
import "./policy";
import "./prelude";
import "../main";
import { make } from "../dom";
import { download } from "../download";
import { announceFonts } from "../fonts";
import { seen } from "./host";

// Fonts need CORS too, so they come the solver's way. Without them the system's fonts serve.
seen()
  .then(() => download("embed-fonts.css"))
  .then(async (file) => {
    document.head.append(make("style", {}, await file.text()));
    announceFonts();
  })
  .catch(() => {});
