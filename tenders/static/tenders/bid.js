// Shows a bid's power and total as they are typed. Whole numbers throughout, so it is exact.
const form = document.querySelector(".bid-form:has(#bid-total)");
const portuguese = document.documentElement.lang.startsWith("pt");
const [GROUP, MARK] = portuguese ? ["\u00a0", ","] : [",", "."];
const NOTHING = "—";
// The same two patterns as `tenders/fields/numbers.py`.
const NUMBER = /^(\d{1,10}|\d{1,3}( \d{3}){1,2})([.,]\d{1,20})?$/;
const THOUSANDS = portuguese ? /^[1-9]\d{0,2}\.\d{3}$/ : /^[1-9]\d{0,2},\d{3}$/;

// Returns the number times ten to the power of `places`, or null if that is not whole.
function scaled(text, places) {
  const [whole, decimals = ""] = text.replaceAll(" ", "").split(/[.,]/);
  const digits = decimals.replace(/0+$/, "");
  return digits.length > places ? null : BigInt(whole + digits.padEnd(places, "0"));
}

function typed(input, places) {
  const text = input.value.trim().replace(/\s+/g, " ");
  return NUMBER.test(text) && !THOUSANDS.test(text) ? scaled(text, places) : null;
}

function shown(value, places, leastPlaces) {
  const digits = value.toString().padStart(places + 1, "0");
  const decimals = digits.slice(-places).replace(/0+$/, "").padEnd(leastPlaces, "0");
  return digits.slice(0, -places).replace(/\B(?=(\d{3})+$)/g, GROUP) + (decimals && MARK + decimals);
}

function total() {
  const inputs = ["availability_price", "utilisation_price"].map((name) => form.elements[name]);
  const [availability, utilisation] = inputs.map((one) => (one.value.trim() ? typed(one, 6) : 0n));
  if (availability === null || utilisation === null) return NOTHING;
  if (!inputs.some((one) => one.value.trim())) return NOTHING;
  const { hours, probability, activation } = form.dataset;
  const expected = scaled(probability, 4) * scaled(activation, 2);
  return shown(availability * scaled(hours, 6) + expected * utilisation, 12, 2);
}

function watch() {
  const rows = [...form.querySelectorAll("[name^=asset-]")].map((box) => ({
    box,
    power: box.closest("tr").querySelector("[name^=power-]"),
  }));

  function update() {
    const powers = rows.filter(({ box }) => box.checked).map(({ power }) => typed(power, 3));
    const watts = powers.includes(null) ? null : powers.reduce((sum, one) => sum + one, 0n);
    form.querySelector("#bid-count").value = shown(BigInt(powers.length) * 10n, 1, 0);
    form.querySelector("#bid-power").value = watts === null ? NOTHING : shown(watts, 3, 0);
    form.querySelector("#bid-total").value = total();
  }
  form.addEventListener("input", update);
  window.addEventListener("pageshow", update);
  update();

  // The server takes at most 1,000 fields, so the assets' fields travel inside one.
  form.addEventListener("formdata", ({ formData }) => {
    const entries = [...formData].filter(([name]) => /^(asset|power)-/.test(name));
    for (const [name] of entries) formData.delete(name);
    formData.set("packed", new URLSearchParams(entries).toString());
  });
}

if (form) watch();
