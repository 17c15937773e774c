"""The columns of each kind of file. The first heading is English, and the second Portuguese."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any


@dataclass(frozen=True)
class Field:
    headings: tuple[str, ...]
    required: bool = True


@dataclass(frozen=True)
class Number(Field):
    places: int | None = None
    """It is stored as a whole number of this decimal place. None keeps it whole, as text."""
    rounds: bool = False
    least: Decimal = Decimal(0)
    most: Decimal = Decimal(100_000)
    may_be_blank: bool = False


@dataclass(frozen=True)
class Layout:
    fields: dict[str, Field]
    key: tuple[str, ...] | None = None
    """The fields that no two rows may share."""

    @property
    def values(self) -> list[str]:
        """Return the fields of a stored row, in order."""
        return [name for name in self.fields if name not in ("day", "month")]


def _megawatts(*headings: str, **options: Any) -> Number:
    return Number(headings, places=1, **options)


def _quote(*headings: str, most: int = 1000) -> Number:
    return Number(headings, least=Decimal("0.0001"), most=Decimal(most), may_be_blank=True)


_DAY = {"day": Field(("Date", "Data", "Dia", "Fecha"))}
_PERIOD = {
    **_DAY,
    "period": Number(("Period", "Período", "Hora", "Hour"), places=0, most=Decimal(10**6)),
}
_UNIT = {"unit": Field(("Unit", "Unidade", "UFISICA", "Unidade física"))}
_AREA = ("Balance area", "Área de balanço", "Área")
_BAND = {
    "up": _megawatts("Up (MW)", "Subir (MW)", "MW_SUBIR"),
    "down": _megawatts("Down (MW)", "Descer (MW)", "MW_DESCER"),
}
_PRICE = ("Price (€/MW)", "Preço (€/MW)", "PRECO", "price_eur_mw", "Preço (EUR/MW)")
_TECHNOLOGY = Field(("Technology", "Tecnologia", "Type", "Tipo", "unit_type"), required=False)
_OPTIONAL = {"required": False, "may_be_blank": True}
_ABOVE_ZERO = Decimal("0.01")

LAYOUTS = {
    "offers": Layout({**_PERIOD, **_UNIT, **_BAND, "price": Number(_PRICE, places=2)}),
    "awards": Layout(
        {
            **_PERIOD,
            **_UNIT,
            "band": _megawatts("Band (MW)", "Banda (MW)", "Banda"),
            "technology": _TECHNOLOGY,
        }
    ),
    "prices": Layout(
        {**_PERIOD, "price": Number(_PRICE, places=2, may_be_blank=True)}, key=("day", "period")
    ),
    "needs": Layout({**_PERIOD, **_BAND}, key=("day", "period")),
    "load": Layout(
        {**_PERIOD, "load": _megawatts("Load (MW)", "Consumo (MW)", "Carga (MW)", rounds=True)},
        key=("day", "period"),
    ),
    "sales": Layout(
        {
            **_PERIOD,
            "area": Field(_AREA),
            "sales": Number(
                ("Sales (MW)", "Vendas (MW)"), places=1, rounds=True, least=Decimal(-100_000)
            ),
        },
        key=("day", "period", "area"),
    ),
    "fuel": Layout(
        {
            **_DAY,
            "gas": _quote("Gas ($/MMBtu)", "Gás ($/MMBtu)", "gas_usd_mmbtu"),
            "coal": _quote(
                "Coal ($/t)", "Carvão ($/t)", "Carvão", "Carbon", "Carbon ($/t)", "coal_usd_t"
            ),
            "dollars": _quote("Euro-Dollar", "Euro-Dólar", "usd_per_eur", "EUR/USD", most=10),
        },
        key=("day",),
    ),
    "co2": Layout(
        {
            **_DAY,
            "eua": _quote("EUA (€/t)", "EUA (€/t)", "eua_eur_t"),
            "cer": Number(("CER (€/t)", "CER (€/t)", "cer_eur_t"), False, may_be_blank=True),
        },
        key=("day",),
    ),
    "wind": Layout(
        {
            "month": Field(("Month", "Mês")),
            "wind": Number(("Wind index", "Índice eólico", "IPE"), most=Decimal(1000)),
        },
        key=("day",),
    ),
    "units": Layout(
        {
            **_UNIT,
            "name": Field(("Name", "Nome"), required=False),
            "technology": _TECHNOLOGY,
            "fuel": Field(("Fuel", "Combustível"), required=False),
            "area": Field(_AREA, required=False),
            "max_tenths": _megawatts("Capacity (MW)", "Potência (MW)", "max_mw", **_OPTIONAL),
            "band_tenths": _megawatts(
                "Regulation band (MW)", "Banda de regulação (MW)", **_OPTIONAL
            ),
            "efficiency": Number(
                ("Efficiency (%)", "Rendimento (%)", "Rendimento"),
                required=False,
                least=_ABOVE_ZERO,
                most=Decimal(100),
                may_be_blank=True,
            ),
            "heating_value": Number(
                ("Heating value (kcal)", "PCI (kcal)", "PCI"),
                required=False,
                least=Decimal(100),
                may_be_blank=True,
            ),
            "emission": Number(
                ("Emission coefficient", "Coeficiente de emissão"),
                required=False,
                most=Decimal(10),
                may_be_blank=True,
            ),
        }
    ),
}

TECHNOLOGY_WORDS = {
    "reservoir": ("reservoir hydro", "albufeira", "hidrica de albufeira"),
    "run_of_river": ("run of river hydro", "fio de agua", "fio d agua", "hidrica de fio de agua"),
    "pumping": ("bombagem",),
    "hydro": ("h", "hidrica", "hidroeletrica", "hidroelectrica"),
    "gas": ("natural gas", "gas natural", "ciclo combinado", "ccgt"),
    "coal": ("carvao",),
    "thermal": ("t", "termica", "termoeletrica", "termoelectrica"),
    "wind": ("eolica",),
    "solar": ("fotovoltaica",),
    "storage": ("armazenamento",),
    "load": ("consumption", "consumo"),
    "other": ("outra", "outro", "fuel oil", "fueloleo", "gasoleo"),
}
