// A script of 404.html. A link whose # was percent-encoded asks the host for a file that is not there.
const address = location.href.replace(/#.*/, "");
const mended = address.replace(/%(?:25)*23/, "#");
if (mended !== address) location.replace(mended);
