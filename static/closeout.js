// Keeps pages live and clocks true. Every form works without it.
"use strict";

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const show = (id, shown) => { document.getElementById(id).hidden = !shown; };

// The clock: the server's last word, plus a monotonic timer. This computer's own date is never read.
let offset = 0;
const setClock = (iso, at = performance.now()) => { offset = Date.parse(iso) - at; };
const serverNow = () => offset + performance.now();
setClock(document.body.dataset.now, performance.getEntriesByType("navigation")[0]?.responseStart);
const clockFormat = new Intl.DateTimeFormat("en-GB", { timeStyle: "medium", timeZone: document.body.dataset.zone });

function timeLeft(seconds) {
  const two = (n) => String(n).padStart(2, "0");
  const days = Math.floor(seconds / 86400);
  const rest = `${Math.floor(seconds / 3600) % 24}:${two(Math.floor(seconds / 60) % 60)}:${two(seconds % 60)}`;
  return `${days ? `${days} d ` : ""}${rest} left`;
}

function tick() {
  const clock = document.getElementById("clock");
  if (clock) clock.textContent = clockFormat.format(serverNow());
  for (const countdown of all("[data-until]")) {
    const left = Date.parse(countdown.dataset.until) - serverNow();
    if (left < 0 && countdown.textContent.endsWith("left")) refetch();
    countdown.textContent = left < 0 ? "time is up" : timeLeft(Math.floor(left / 1000));
    countdown.classList.toggle("soon", left < 300_000);
  }
}

// Live regions: `data-live` elements with an id are replaced when the server's version of them differs.
const essence = (element) => element.outerHTML.replace(/name="csrfmiddlewaretoken" value="\w*"/g, "");
const known = new Map(all("[data-live]").map((region) => [region.id, essence(region)]));
let timer = null;
let fetching = false;
let stale = false;

function refetch() {
  if (!("refetch" in document.body.dataset) || timer) return;
  if (fetching) { stale = true; return; }
  // Merges a burst of changes, and spreads many pages' fetches.
  timer = setTimeout(async () => {
    timer = null;
    fetching = true;
    await htmx.ajax("GET", location.pathname + location.search, { source: document.body, handler: update }).catch(retry);
    fetching = false;
    if (stale) { stale = false; refetch(); }
  }, 50 + Math.random() * 250);
}

// The socket may have stayed open through an outage, and then nothing else prompts the page to catch up.
let retrying = null;
function retry() {
  clearTimeout(retrying);
  retrying = setTimeout(refetch, 1500 + Math.random() * 1000);
}

function update(_, { xhr }) {
  if (xhr.status === 429 || xhr.status >= 500) return retry();
  // After a sleep our timer is behind, and with no login nothing else would tell it the time.
  if (xhr.status === 401) setClock(xhr.getResponseHeader("Server-Time"));
  show("signed-out", xhr.status === 401);
  show("gone", xhr.status === 403 || xhr.status === 404);
  if (xhr.status !== 200) return;
  const fresh = new DOMParser().parseFromString(xhr.responseText, "text/html");
  // A page's time is a little old when it arrives, so it can only show that our clock is behind.
  if (Date.parse(fresh.body.dataset.now) > serverNow()) setClock(fresh.body.dataset.now);
  for (const region of all("[data-live]")) {
    const next = fresh.getElementById(region.id);
    if (next && essence(next) !== known.get(region.id)) {
      known.set(region.id, essence(next));
      replace(region, next);
    }
  }
  markCurrentLink();
  tick();
}

// An update never wipes what someone is typing, or takes their place in the page.
function replace(region, next) {
  const focused = document.activeElement;
  const hadFocus = focused !== region && region.contains(focused);
  const kept = [...all("input[id], textarea[id], select[id]", region).filter(isEdited), ...all("details[id][open]", region)];
  region.replaceWith(next);
  for (const old of kept) {
    const twin = document.getElementById(old.id);
    if (twin?.tagName === "DETAILS") twin.open = true;
    else twin?.replaceWith(old);
  }
  if (hadFocus) {
    const same = (each) => (focused.id ? each.id === focused.id : each.outerHTML === focused.outerHTML);
    all(focused.tagName, next).find(same)?.focus({ preventScroll: true });
  }
  next.dispatchEvent(new CustomEvent("closeout:updated", { bubbles: true }));
}

function isEdited(field) {
  if (field.type === "checkbox" || field.type === "radio") return field.checked !== field.defaultChecked;
  return field.tagName === "SELECT" || field.value !== field.defaultValue;
}

function markCurrentLink() {
  for (const link of all("#nav a")) {
    const here = link.pathname === "/" ? location.pathname === "/" : location.pathname.startsWith(link.pathname);
    if (here) link.setAttribute("aria-current", "page");
  }
}

// Sockets say only that something changed. Connecting counts as a change, so nothing missed stays missed.
const down = new Set();
const PROVE_AGAIN = 4408; // the server wants to see a newer cookie

function listen(path, delay = 500) {
  const socket = new WebSocket(`${location.origin.replace("http", "ws")}${path}`);
  socket.onmessage = (event) => {
    delay = 500;
    setClock(JSON.parse(event.data).server_time);
    down.delete(path);
    show("offline", down.size > 0);
    refetch();
  };
  socket.onclose = ({ code }) => {
    if (code === PROVE_AGAIN) return listen(path);
    setTimeout(() => {
      down.add(path);
      show("offline", true);
      refetch();
      listen(path, Math.min(delay * 2, 5000));
    }, delay * (1 + Math.random()));
  };
}

for (const path of (document.body.dataset.sockets || "").split(" ").filter(Boolean)) listen(path);
setInterval(tick, 250);
setInterval(() => document.querySelector("[data-poll]") && refetch(), 2000);
// A computer that slept has missed changes, and its timer stood still.
document.addEventListener("visibilitychange", () => document.hidden || refetch());

const csrfToken = () => document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1];
document.addEventListener("submit", ({ target }) => {
  // Signing in again, in another tab, changes the token.
  if (csrfToken() && target.elements.csrfmiddlewaretoken) target.elements.csrfmiddlewaretoken.value = csrfToken();
});
// A choice of currency relabels the amounts that are read in it.
document.addEventListener("change", ({ target }) => {
  for (const id of target.dataset.unitOf?.split(" ") ?? []) {
    document.getElementById(id).closest(".control").querySelector(".unit").textContent = target.value;
  }
});
document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-back]")) history.back();
  if (target.closest("[data-print]")) print();
});
markCurrentLink();
tick();
