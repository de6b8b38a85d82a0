// The idle timeout, as a page sees it. The server enforces it; this warns, and tells it when someone is typing.
// The page is never left or reloaded, so a draft outlives the login. It uses closeout.js, which is loaded first.
"use strict";

(() => {
  const WARNING = 120_000;
  const TELL_EVERY = 60_000;
  // All tabs share the cookie, so work in one keeps the others quiet.
  const deadline = () => 1000 * Number(document.cookie.match(/(?:^|; )closeout_idle="?(\d+)/)?.[1] ?? Infinity);
  let toldAt = performance.now();
  let lockedAt = null; // the deadline that passed, while the page is hidden
  let asking = false;

  async function ask(method) {
    asking = true;
    try {
      const answer = await fetch("/session/", { method, headers: { "HX-Request": "true", "X-CSRFToken": csrfToken() } });
      if (answer.status === 401) lock(true);
      // Somebody else's login in this browser must not uncover the draft.
      if (answer.ok) lock((await answer.json()).person !== document.body.dataset.person);
    } catch {
      // Offline: the next look tries again.
    }
    asking = false;
  }

  function lock(locked) {
    lockedAt = locked ? deadline() : null;
    show("main", !locked);
    show("signed-out", locked);
    show("idle", false);
  }

  function look() {
    const left = deadline() - serverNow();
    show("idle", lockedAt === null && left > 0 && left < WARNING);
    if (!asking && (lockedAt === null ? left <= 0 : deadline() !== lockedAt)) ask("GET");
  }

  function stillHere() {
    toldAt = performance.now();
    if (lockedAt === null && document.getElementById("signed-out").hidden) ask("POST");
  }

  for (const type of ["keydown", "pointerdown", "wheel"]) {
    document.addEventListener(type, () => performance.now() - toldAt > TELL_EVERY && stillHere(), { passive: true });
  }
  document.querySelector("#idle button").addEventListener("click", stillHere);
  setInterval(look, 1000);
})();
