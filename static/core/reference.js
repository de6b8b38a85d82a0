"use strict";

const reference = document.getElementById("reference");
SwaggerUIBundle({
  domNode: reference,
  url: reference.dataset.schema,
  tagsSorter: "alpha",
  deepLinking: true,
  defaultModelsExpandDepth: -1,
  validatorUrl: null,
  // A bid is irrevocable, so the page sends nothing.
  supportedSubmitMethods: [],
});
