"""The MathML that Standbook writes, as Word's own equations, which can be edited there."""

from xml.sax.saxutils import escape

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.oxml.xmlchemy import BaseOxmlElement

# For each element: Word's name for it, and for each of its parts.
_STRUCTURES = {
    "msub": ("sSub", "e", "sub"),
    "msup": ("sSup", "e", "sup"),
    "mfrac": ("f", "num", "den"),
    "munder": ("limLow", "e", "lim"),
    "mover": ("limUpp", "e", "lim"),
}


def _structure(name: str, *contents: str) -> str:
    whole, *parts = _STRUCTURES[name]
    inner = "".join(f"<m:{part}>{content}</m:{part}>" for part, content in zip(parts, contents, strict=True))
    return f"<m:{whole}>{inner}</m:{whole}>"


def _converted(element: BaseOxmlElement) -> str:
    name, text = element.tag.rpartition("}")[2], element.text or ""
    parts = [_converted(each) for each in element]
    if name in _STRUCTURES:
        return _structure(name, *parts)
    if name == "munderover":
        return _structure("mover", _structure("munder", *parts[:2]), parts[2])
    if name == "msqrt":
        return f'<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/><m:e>{"".join(parts)}</m:e></m:rad>'
    if name in ("math", "mrow"):
        return "".join(parts)
    is_letter = name == "mi" and len(text) == 1
    return f"<m:r>{'' if is_letter else '<m:rPr><m:nor/></m:rPr>'}<m:t>{escape(text)}</m:t></m:r>"


def as_word_equation(mathml: str) -> BaseOxmlElement:
    return parse_xml(f"<m:oMath {nsdecls('m')}>{_converted(parse_xml(mathml))}</m:oMath>")
