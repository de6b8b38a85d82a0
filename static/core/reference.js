"use strict";

const reference = document.getElementById("reference");
SwaggerUIBundle({
  domNode: reference,
  url: reference.dataset.schema,
  tagsSorter: "alpha",
  // A long list is drawn only as it is scrolled to, so start from the sections.
  docExpansion: "none",
  filter: true,
  deepLinking: true,
  defaultModelsExpandDepth: -1,
  validatorUrl: null,
  // A bid is irrevocable, so the page sends nothing.
  supportedSubmitMethods: [],
});
