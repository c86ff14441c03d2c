// A classic script for when the laboratory's module has not run. A sandboxed frame is refused that unless the host
// sends CORS headers, and in WebKit always.
import { byId } from "../dom";

addEventListener("DOMContentLoaded", () => {
  if (origin !== "null" || location.protocol === "file:" || "saltus" in window) return;
  if (/[#&]embed=1\b/.test(location.hash)) location.replace(`embed.html${location.hash}`);
  else
    byId("status").textContent =
      "In a sandboxed frame the full page needs the header “Access-Control-Allow-Origin: *” from its host, and a browser other than Safari. Add embed=1 to the link, or allow-same-origin to the sandbox.";
});
