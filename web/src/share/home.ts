// A script of 404.html, which is served at any depth below the site's folder and does not know where that is.
async function findHome(link: HTMLAnchorElement): Promise<void> {
  const names = location.pathname.split("/");
  while (names.pop() !== undefined && names.length > 0) {
    const folder = `${location.origin}${names.join("/")}/`;
    if ((await fetch(`${folder}saltus-plot.js`, { method: "HEAD" })).ok) {
      link.href = folder;
      return;
    }
  }
}

// Without a network the link stays as it is.
findHome(document.getElementById("home") as HTMLAnchorElement).catch(() => {});
