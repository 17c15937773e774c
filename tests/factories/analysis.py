from datetime import UTC, datetime

from flex.access.roles import SYSTEM
from tenders.reserves.analysis.imports.operations import hold_file, store_file
from tenders.reserves.analysis.imports.reading import read_file

NOW = datetime(2026, 1, 5, 12, tzinfo=UTC)
OFFER_HEADINGS = "DATA;HORA;UFISICA;MW_SUBIR;MW_DESCER;PRECO\n"
FILES = {
    "offers": OFFER_HEADINGS
    + """09-01-2012;1;RIO;22;11;60
09-01-2012;3;RIO;22;11;50
09-01-2012;4;RIO;22;11;290
09-01-2012;4;RIO;22;11;40
09-01-2012;1;BARRAGEM;32;16;10,5
09-01-2012;4;BARRAGEM;64;32;20
09-01-2012;1;CARVAO;20;10;45
09-01-2012;2;CARVAO;20;10;45
09-01-2012;3;CARVAO;20;10;45
09-01-2012;4;CARVAO;20;10;45
""",
    "awards": """Data;Hora;Unidade;Banda (MW)
09-01-2012;1;BARRAGEM;48
09-01-2012;2;CARVAO;30
09-01-2012;4;BARRAGEM;96
09-01-2012;4;RIO;33
09-01-2012;4;CARVAO;9
""",
    "prices": "Data;Hora;Preço\n09-01-2012;1;40\n09-01-2012;2;50\n09-01-2012;3;\n09-01-2012;4;60\n",
    "needs": "Data;Hora;MW_SUBIR;MW_DESCER\n09-01-2012;1;32;16\n09-01-2012;4;120;60\n",
    "units": """Unidade;Nome;Tecnologia;Área de balanço;Potência (MW);Rendimento;PCI;Emission
RIO;Central do Rio;Fio de água;NORTE;180;;;
BARRAGEM;;Albufeira;NORTE;240,5;;;
CARVAO;;Carvão;SUL;300;36%;6000;2,4
""",
    "fuel": """SENDECO2;;;;;
Histórico de magnitudes de referencia del año 2012;;;;;
Fecha;Brent;Gas;Carbon;Euribor;Euro-Dollar
09-01-2012;112,45;2,92;110,1;1,89;1,28
13-01-2012;110;3;-;1,8;1,25
""",
    "co2": "SENDECO2;;;\nHistórico;;;\nFecha;EUA;CER;SPREAD\n09-01-2012;6,51;3,76;2,75\n",
    "load": "Data;Hora;Consumo (MW)\n09-01-2012;1;5 100,26\n",
    "sales": "Data;Hora;Área;Vendas (MW)\n09-01-2012;1;Norte;250\n09-01-2012;1;Sul;9\n",
    "wind": "Mês;IPE\njaneiro 2012;0,85\n",
}


def held(kind="offers", content=None, minutes=60):
    content = FILES[kind] if content is None else content
    data = content.encode() if isinstance(content, str) else content
    contents = read_file(data, name=f"{kind}.csv", kind=kind, minutes=minutes)
    return hold_file(
        contents=contents, name=f"{kind}.csv", kind=kind, minutes=minutes, now=NOW, by=SYSTEM
    )


def imported(kind="offers", content=None, minutes=60):
    store_file(file=(file := held(kind, content, minutes)), now=NOW, by=SYSTEM)
    return file
