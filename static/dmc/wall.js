// A page that its reader may no longer fetch must not go on showing the papers.
"use strict";

const ribbons = ["gone", "signed-out"].map((id) => document.getElementById(id));
const observer = new MutationObserver(() => {
  document.getElementById("main").hidden = ribbons.some((ribbon) => !ribbon.hidden);
});
for (const ribbon of ribbons) observer.observe(ribbon, { attributeFilter: ["hidden"] });
