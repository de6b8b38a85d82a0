// A slider writes whole units into its amount field, before the form sends it. Typing moves the slider too.
"use strict";

for (const slider of document.querySelectorAll("[data-sets]")) {
  const field = document.getElementById(slider.dataset.sets);
  const hasCents = field.defaultValue.includes(".");
  slider.addEventListener("input", () => {
    field.value = hasCents ? `${Number(slider.value).toLocaleString("en-GB")}.00` : slider.value;
  });
  field.addEventListener("input", () => { slider.value = parseInt(field.value.replaceAll(",", ""), 10) || 0; });
}
