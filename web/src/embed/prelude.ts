// Runs in embed.html before the laboratory: that page is an embed whether or not its link says so.
if (!/[#&]embed=1\b/.test(location.hash)) history.replaceState(null, "", `${location.hash || "#v=1"}&embed=1`);
