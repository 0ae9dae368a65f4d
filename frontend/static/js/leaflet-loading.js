// Leaflet is fetched only by pages that show a map.

let loading;

function load() {
  const address = (name) => new URL(`../leaflet/${name}`, import.meta.url).href;
  const script = Object.assign(document.createElement("script"), { src: address("leaflet.js") });
  const style = Object.assign(document.createElement("link"), { rel: "stylesheet", href: address("leaflet.css") });
  document.head.append(style, script);
  return Promise.all([script, style].map((each) => new Promise((resolve) => (each.onload = resolve))));
}

export const loadLeaflet = () => (loading ??= load());

// Leaflet would read a string as HTML.
export const asText = (text) => Object.assign(document.createElement("span"), { textContent: text });

export function newMap(holder, tiles, credit) {
  const map = L.map(holder, { scrollWheelZoom: false, preferCanvas: true, maxZoom: 19, zoomSnap: 0.25 });
  map.attributionControl.setPrefix(false);
  if (tiles) L.tileLayer(tiles, { attribution: asText(credit).innerHTML, referrerPolicy: "origin" }).addTo(map);
  L.control.scale().addTo(map);
  return map;
}
