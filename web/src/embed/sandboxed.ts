// A classic script after the laboratory's module, which a sandboxed frame is refused unless the host sends CORS headers.
import { byId } from "../dom";

if (origin === "null" && location.protocol !== "file:" && !("saltus" in window)) {
  if (/[#&]embed=1\b/.test(location.hash)) location.replace(`embed.html${location.hash}`);
  else
    byId("status").textContent =
      "In a sandboxed frame the full page needs the header “Access-Control-Allow-Origin: *” from its host. Add embed=1 to the link, or allow-same-origin to the sandbox.";
}
