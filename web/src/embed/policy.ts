// Puts the page's policy in force in embed.html, before any link or message is read. In a sandboxed frame WebKit
// matches 'self' to nothing, so the policy must name the site's origin, which no static page knows.
import { make } from "../dom";

const policy = document.querySelector<HTMLMetaElement>('meta[name="policy"]')?.content ?? "default-src 'none'";
const content = origin === "null" ? policy.replaceAll("'self'", `'self' ${new URL(location.href).origin}`) : policy;
document.head.append(make("meta", { "http-equiv": "Content-Security-Policy", content }));
