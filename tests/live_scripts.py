"""Live scripts for the tests, laid out as MATLAB saves them."""

import io
import zipfile
from xml.sax.saxutils import escape

WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"


def paragraph(style, text, more=""):
    run = f"<w:r><w:t>{escape(text)}</w:t></w:r>"
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/></w:pPr>{run}{more}</w:p>'


def output(kind, line=1, **fields):
    data = "".join(f"<{name}>{escape(str(text))}</{name}>" for name, text in fields.items())
    lines = f"<lineNumbers><element>{line}</element></lineNumbers>"
    return f"<element><type>{kind}</type><outputData>{data}</outputData>{lines}</element>"


def zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(f"matlab/{name}.xml", text)
    return data.getvalue()


def live_script(code, *outputs, before=""):
    body = before + paragraph("code", code)
    saved = f"<embeddedOutputs><outputArray>{''.join(outputs)}</outputArray></embeddedOutputs>"
    document = f'<w:document xmlns:w="{WORD}"><w:body>{body}</w:body></w:document>'
    return zipped({"document": document, "output": saved})
