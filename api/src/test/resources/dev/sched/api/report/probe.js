// Uses the report as a reader would, and writes what it then shows into the page's title.
const seen = { errors: window.errors, injected: window.injected ?? false };
const pause = () => new Promise((done) => setTimeout(done, 100));
const views = () => [...new Set([...document.querySelectorAll("[data-view]")].map((chart) => chart.dataset.view))];
const inked = (canvas) => {
  const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
  let coloured = 0;
  for (let at = 0; at < pixels.length; at += 4) coloured += Math.abs(pixels[at] - pixels[at + 2]) > 80;
  return coloured > 20;
};
(async () => {
  await pause();
  const charts = [...document.querySelectorAll(".chart")];
  seen.drawn = charts.filter((chart) => inked(chart.querySelector("canvas"))).map((chart) => chart.querySelector("h3").firstChild.textContent);
  seen.whole = views();
  const over = document.querySelector(".u-over"), box = over.getBoundingClientRect();
  const mouse = (type, share) => over.dispatchEvent(new MouseEvent(type, { bubbles: true, movementX: 5, clientX: box.left + share * box.width, clientY: box.top + 20 }));
  mouse("mousemove", 0.51);
  await pause();
  seen.moment = document.querySelector(".toolbar span").textContent;
  seen.legend = charts[0].querySelector(".caption").textContent;
  mouse("mousemove", 0.25);
  mouse("mousedown", 0.25);
  mouse("mousemove", 0.5);
  mouse("mouseup", 0.5);
  await pause();
  seen.zoomed = views();
  mouse("dblclick", 0.5);
  await pause();
  seen.reset = views();
  seen.fetched = performance.getEntriesByType("resource").length;
  document.title = JSON.stringify(seen);
})().catch((fault) => (document.title = JSON.stringify({ errors: [String(fault)] })));
