"""One small, made-up file of each format, and seeded datasets to write and read back."""

import io
import zipfile

import numpy as np

import inkbench as ib

INKML = """<ink xmlns="http://www.w3.org/2003/InkML">
<annotation type="writer">José</annotation>
<annotation type="truth">$x&lt;1$</annotation>
<trace id="0">0 0, 10 10.5</trace>
<trace id="1">10 0, 0 10</trace>
<trace id="2">25 0, 15 5, 25 10</trace>
<trace id="3">30 0, 30 10</trace>
<traceGroup><annotation type="truth">Segmentation</annotation>
<traceGroup><annotation type="truth">&lt;</annotation><traceView traceDataRef="2"/></traceGroup>
<traceGroup><annotation type="truth">x</annotation>
<traceView traceDataRef="1"/><traceView traceDataRef="0"/></traceGroup>
<traceGroup><annotation type="truth">1</annotation><traceView traceDataRef="3"/></traceGroup>
</traceGroup>
</ink>
"""
UNIPEN = """.VERSION 1.0
.COORD X Y T
.HIERARCHY WORD CHARACTER
.WRITER_ID José
.SEGMENT WORD 0-2 OK "ñl"
.SEGMENT CHARACTER 0:0-0:1,2 OK "ñ"
.SEGMENT CHARACTER 0:2-0 OK "l"
.PEN_DOWN
 1 2 0
 3 4 10
 5 6 20
 7 8 30
.PEN_UP
 9 9 40
.PEN_DOWN
 2 9 50
.PEN_UP
"""
UJI = """// Two characters
WORD ñ trn_X_W01-01
  NUMSTROKES 2
  POINTS 2 # 1 2 3 4
  POINTS 1 # 5 6
WORD # tst_X_W02-02
  NUMSTROKES 1
  POINTS 2 # 7 8 9 10
"""
TABLE = """sample,label,writer,stroke,x,y,time,pressure
1,ñ,José,1,1.5,2.25,0,0.5
1,ñ,José,1,1203.5,-4,10,0.75
1,ñ,José,2,5,6,1500,0.5
2,b,Ann,1,7,8,0,0.25
2,b,Ann,1,9,10.5,20,1
"""
FILES = {
    "a.inkml": INKML,
    "a.dat": UNIPEN,
    "uji.txt": UJI,
    "a.scgink": "SCG_INK\n2\n2\n1 2\n3 4\n1\n5 6\n",
    "brush.ink": "SCG_INK\n2\n2\n1 2\n3 4\n1\n5 6\nANNOTATIONS\nSYMBOL <0, 1> plus\n",
    "write-math.json": '[[{"x":1,"y":2,"time":5},{"x":3.5,"y":4,"time":9}],'
    '[{"x":5,"y":6,"time":20}]]',
    "quick.ndjson": '{"word":"piñata","drawing":[[[1,3],[2,4],[0,9]]]}\n'
    '{"word":"star","drawing":[[[5],[6]],[[7,9],[8,10]]]}\n',
    "detexify.json": '{"rows": [{"key": "latex2e-OT1-_alpha",\n'
    ' "doc": {"id": "latex2e-OT1-_alpha", "data": [[{"x": 1, "y": 2, "t": 3}]]}}]}\n',
    "detexify.sql": "SET client_encoding = 'UTF8';\n"
    "COPY public.samples (id, key, strokes) FROM stdin;\n"
    "1\tlatex2e-OT1-_alpha\t[[[1,2,3],[4,5,6]]]\n\\.\n\nALTER TABLE samples;\n",
    "hwrt.csv": "symbol_id;user_id;data;user_agent\n"
    """31;7;'[[{"x":1,"y":2,"time":3}]]';'Browser (X11; Linux)'\n"""
    """82;8;[[{"x":4,"y":5,"time":6}]];Browser (X11; Linux)\n""",
    "points.csv": TABLE,
    "orcca.txt": "Stroke\tx\ty\t\n10\t20\t7\t5\n11\t21\t1\t9\n12\t22\t0\t0\n13\t23\t1\t4\n",
}
AWKWARD_TEXT = [
    "x", "\\theta", "\\nu", "-", "=", "=1+1", "'", "''a", '"', "a,b;c", "<b>&amp;", "]]>",
    "$x$", "\\", "?", "one", "NA", "007", "two words", "línea\nnueva", ".PEN_DOWN x", "日本",
    "Unknown", "Segmentation",
]  # fmt: skip


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in files.items():
            archive.writestr(name, member)
    return content.getvalue()


def random_data(seed, count=12):
    """Samples with and without each channel, at any scale, under labels that could be markup."""
    rng = np.random.default_rng(seed)
    inks = []
    for _ in range(count):
        sizes = rng.integers(1, 6, rng.integers(1, 4))
        scale = 10.0 ** rng.integers(-20, 20)
        inks.append(
            ib.Ink(
                [rng.normal(size=(n, 2)) * scale for n in sizes],
                times=[rng.random(n) * 1e12 for n in sizes] if rng.random() < 0.5 else None,
                pressures=[rng.random(n) for n in sizes] if rng.random() < 0.5 else None,
                hidden=[index > 0 and rng.random() < 0.2 for index in range(len(sizes))],
            )
        )
    labels, writers = rng.choice(np.array([None, *AWKWARD_TEXT], dtype=object), (2, count))
    return ib.Dataset(inks, labels, writers, generated=bool(seed % 2))


def contents(data):
    return data.inks, data.labels, data.writers
