"""An item's formula and inputs, as its reader sees them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from flex.web import formats
from settlement.reserves.results.figures import INPUTS
from settlement.reserves.results.formula import Formula
from settlement.reserves.results.formulas import FORMULAS
from settlement.reserves.results.wording import HEADINGS, WAITS
from settlement.reserves.rules.items import Item


@dataclass(frozen=True)
class Explanation:
    item: Item
    barred_cpes: Sequence[str]
    """With any, no input is shown, since the others would give the readings away."""

    @property
    def figures(self) -> Mapping[str, int | str]:
        return {} if self.barred_cpes else self.item.inputs

    @property
    def heading(self) -> str:
        return str(HEADINGS[self.item.heading])

    @property
    def reason(self) -> str:
        return str(WAITS[self.item.pending]) if self.item.pending else ""

    @property
    def formula(self) -> Formula | None:
        return FORMULAS.get(self.item.formula)

    @property
    def size_cents(self) -> int:
        return abs(self.item.cents or 0)

    @property
    def inputs(self) -> list[tuple[str, str]]:
        named = ((INPUTS[name], stored) for name, stored in self.figures.items())
        return [(str(figure.label), figure.text(stored)) for figure, stored in named]

    @property
    def working(self) -> str:
        """Return the arithmetic with this item's figures, if its formula has any."""
        if self.barred_cpes or not self.formula or not self.formula.arithmetic:
            return ""
        texts = {}
        for name, stored in self.figures.items():
            text, value = INPUTS[name].text(stored), Fraction(stored)
            texts[name] = f"({text})" if value < 0 else text
            texts[f"abs_{name}"] = INPUTS[name].text(str(abs(value)))
        result = self.item.inputs.get("hour_cents", self.item.cents or 0)
        return f"{self.formula.arithmetic.format_map(texts)} = {formats.euros(int(result))}"
