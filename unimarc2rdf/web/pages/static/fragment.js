// Under a base with #, a browser never sends the number that it is asked for. This goes on to that entry.
const { scheme, entry } = document.currentScript.dataset;
const prefix = scheme.slice(scheme.indexOf("#"));

function follow() {
  const number = location.hash.slice(prefix.length).replace(/-entity$/, "");
  if (location.hash.startsWith(prefix) && number && location.hash !== "#main") {
    location.replace(`${entry}?id=${encodeURIComponent(decodeURIComponent(number))}`);
  }
}

addEventListener("hashchange", follow);
follow();
