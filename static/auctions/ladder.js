// The ladder editor: moves by keyboard, takes pasted rows, and has the server check and keep the draft.
"use strict";

(() => {
  const form = document.getElementById("ladder");
  const lines = document.getElementById("lines");
  const cellsOf = (row) => [...row.querySelectorAll("input")];

  function rowAt(index) {
    while (lines.rows.length <= Math.min(index, form.dataset.most - 1)) {
      const row = lines.appendChild(lines.rows[0].cloneNode(true));
      row.cells[0].textContent = lines.rows.length;
      row.querySelector(".verdict").replaceChildren();
      for (const cell of cellsOf(row)) {
        cell.value = "";
        cell.removeAttribute("aria-invalid");
        cell.setAttribute("aria-label", cell.getAttribute("aria-label").replace(/\d+$/, lines.rows.length));
      }
    }
    return lines.rows[index];
  }

  // The page that the server would show for these cells, of which only the verdicts and the summary are taken.
  let timer = null;
  let asked = 0;

  function typed() {
    const data = new FormData(form);
    data.delete("file");
    data.set("check", "");
    return data;
  }

  async function check() {
    const mine = ++asked;
    timer = null;
    const summary = document.getElementById("summary");
    const text = await fetch(location.pathname, { method: "POST", body: typed() }).then((answer) => answer.text(), () => "");
    if (mine !== asked) return;
    const fresh = new DOMParser().parseFromString(text, "text/html");
    if (!fresh.getElementById("summary")) {
      summary.textContent = "The draft could not be checked or saved just now. What you typed is still here.";
      return;
    }
    document.getElementById("refusal")?.remove();
    summary.replaceChildren(...fresh.getElementById("summary").childNodes);
    for (const body of form.querySelectorAll("tbody")) {
      [...body.rows].forEach((row, index) => {
        const twin = fresh.getElementById(body.id).rows[index];
        row.querySelector(".verdict").replaceChildren(...(twin?.querySelector(".verdict").childNodes ?? []));
        cellsOf(row).forEach((cell, column) => cell.setAttribute("aria-invalid", !!twin && cellsOf(twin)[column].hasAttribute("aria-invalid")));
      });
    }
  }

  function checkSoon() {
    clearTimeout(timer);
    timer = setTimeout(check, 500);
  }

  form.addEventListener("input", ({ target }) => {
    if (target.closest("details")) return;
    if (target.closest("tr") === lines.lastElementChild) rowAt(lines.rows.length);
    checkSoon();
  });
  form.addEventListener("submit", () => {
    clearTimeout(timer);
    timer = null;
  });
  addEventListener("pagehide", () => timer && navigator.sendBeacon(location.pathname, typed()));
  document.addEventListener("closeout:updated", ({ target }) => target.id === "terms" && checkSoon());

  lines.addEventListener("keydown", (event) => {
    const step = { ArrowUp: -1, ArrowDown: 1, Enter: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const row = event.target.closest("tr");
    const next = row.sectionRowIndex + step >= 0 && rowAt(row.sectionRowIndex + step);
    const cell = next && cellsOf(next)[event.key === "Enter" ? 0 : cellsOf(row).indexOf(event.target)];
    cell?.focus?.();
    cell?.select?.();
  });

  form.querySelector("table").addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
    if (!/[\t\n;]/.test(text)) return;
    event.preventDefault();
    const separator = text.includes("\t") ? "\t" : ";";
    const row = event.target.closest("tr");
    const column = cellsOf(row).indexOf(event.target);
    const width = cellsOf(row).length - column;
    const pasted = text.split(/\r?\n/).map((line) => line.split(separator).map((value) => value.trim()));
    const isWhole = row.parentNode !== lines;
    const fits = pasted.length <= (isWhole ? 1 : form.dataset.most - row.sectionRowIndex) && pasted.every((cells) => !cells.slice(width).join(""));
    // A header row, or more than fits, goes to the table reader, which matches columns by name and drops nothing.
    if (!fits || pasted.some((cells) => /^\D+$/.test(cells.join("")))) {
      form.elements.pasted.value = text;
      form.requestSubmit(form.elements.load);
      return;
    }
    pasted.forEach((cells, down) => cells.slice(0, width).forEach((value, across) => {
      cellsOf(isWhole ? row : rowAt(row.sectionRowIndex + down))[column + across].value = value;
    }));
    if (!isWhole) rowAt(row.sectionRowIndex + pasted.length);
    checkSoon();
  });
})();
