"""Which Windows code page some bytes are in. A few characters are too few for any detector, so
Firefox's is believed only where its answer is a likely one."""

import re

# MATLAB on Windows saves in the system's page, so the detector's other answers are mistakes.
_PAGES = {
    "windows-1250": "cp1250",
    "ISO-8859-2": "cp1250",
    "windows-1251": "cp1251",
    "windows-1252": "cp1252",
    "windows-1253": "cp1253",
    "ISO-8859-7": "cp1253",
    "windows-1254": "cp1254",
    "gb18030": "gb18030",
    "GBK": "gb18030",
    "Big5": "cp950",
    "EUC-KR": "cp949",
    "Shift_JIS": "cp932",
}
_LATIN = ("cp1250", "cp1252", "cp1254")
_ENOUGH = 12  # high bytes, to overrule Chinese, which far more course code is in
# Common Chinese in GBK; any other pair of high bytes; and a high byte alone, as accents come.
_HIGH_BYTES = re.compile(rb"([\xa1-\xd7][\xa1-\xfe])|([\x81-\xfe][\x80-\xfe])|[\x80-\xff]")
_TEMPLATE_MARKS = re.compile(rb"\\[a-z]|%[-\d.]*[dfgeis]")


def code_page(data: bytes) -> tuple[str, bool]:
    """The likeliest page, and whether that is sure."""
    from chardetng_py import detect

    data = _TEMPLATE_MARKS.sub(b" ", data)
    detected, shaped = _PAGES.get(detect(data)), _by_shape(data)
    high = len(re.findall(rb"[\x80-\xff]", data))
    if detected is None or detected == shaped:
        is_whole_word = detected is None and re.search(rb"[\xc0-\xff]{3}", data)
        return shaped or "cp1252", shaped == "gb18030" or bool(shaped and not is_whole_word)
    if shaped == "gb18030":
        # Editors cut a character in half when they wrap a comment, and the detector then gives up.
        mended = data.decode("gbk", "ignore").encode("gbk")
        if detected in _LATIN or high <= 4 or _PAGES.get(detect(mended)) == shaped:
            return shaped, True
    if shaped == "gb18030" and high < _ENOUGH:
        has_spaces = re.search(rb"[\xb0-\xff]{2} [\xb0-\xff]{2}", data)  # as Chinese has not
        return (detected, True) if has_spaces else (shaped, False)
    if detected in _LATIN:
        is_turkish = b"\xfd" in data and re.search(rb"[\xf0\xfe]", data)  # ı beside ğ or ş
        return "cp1254" if is_turkish else detected, shaped == "cp1252" or high >= 3
    if detected in ("cp1251", "cp1253"):
        words = re.findall(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*", data)
        mixed = sum(bool(re.search(rb"[A-Za-z]", word)) for word in words)
        return detected, high >= 4 and mixed * 3 <= len(words)
    return detected, high >= 6


def _by_shape(data: bytes) -> str | None:
    """Chinese comes in pairs of high bytes, and Western accents alone among letters."""
    chinese = western = unclear = 0
    for found in _HIGH_BYTES.finditer(data):
        before, after = data[found.start() - 1 : found.start()], data[found.end() : found.end() + 1]
        # Two accented capitals inside a word are as likely as a Chinese character there.
        if found[1] and not (found[1][0] >= 0xC0 and before.isalpha() and after.isalpha()):
            chinese += 1
        elif not found[1] and (before.isalpha() or after.isalpha() or not found[2]):
            western += 1
        else:
            unclear += 1
    if chinese > western and chinese >= unclear:
        return "gb18030"
    return "cp1252" if western > 2 * chinese and western >= unclear else None
