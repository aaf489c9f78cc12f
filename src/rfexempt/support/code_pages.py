"""Which code page a text is in, when it is not Unicode.

Each candidate is charged, in bits, for how surprising its characters are, and the cheapest wins. Detectors that count
letter pairs need a page of text; these files may hold a few headings and one ± sign.
"""

import re
import unicodedata

WESTERN = "cp1252"
NAMES = {
    WESTERN: "Western European (Windows-1252)",
    "gbk": "Simplified Chinese (GBK)",
    "cp950": "Traditional Chinese (Big5)",
    "cp932": "Japanese (CP932)",
    "cp949": "Korean (CP949)",
}
PLAUSIBLE = 6  # a reading that costs less than this much more is not ruled out

# The codes of each standard's first level: its few thousand characters of daily use.
_FIRST_LEVEL = {
    "gbk": (0xB0A1, 0xD7F9),
    "cp950": (0xA440, 0xC67E),
    "cp932": (0x889F, 0x9872),
    "cp949": (0xB0A1, 0xC8FE),
}
_HAN = (
    "的一不大小中高低上下最平均值分比率度量定位名品型式模功能力出入用天地人工作信道通段波射增益容差公限制果合格"
    "方法表目序明注外部主副温常正全文件日期年月本器置品同和或及在是有为于以可使要求面前左右体身手头耳距毫米瓦峰占空"
)
_FREQUENT = {
    "gbk": _HAN + "频线离测试输发传导调结单数号备设产标准类蓝牙无围损场强电时间额误许称说报计算评估阈",
    "cp950": _HAN + "頻線離測試輸發傳導調結單數號備設產標準類藍牙無圍損場強電時間額誤許稱說報計算評估閾為於體頭備註論",
    "cp932": _HAN + "周数送受線利得離隔許偏電測試験結判単番号備考機製無帯域変調損失界強時間値計算評価閾種類",
    "cp949": "가각간값강개거검것게격결경계고공과관구균그기나내는능다단당대댓더데도동드득들등라략량력로류를름리링"
    "마면명모목무문미밀및바방배번범변보복부분블비사상서선설성세소속손송수스시식신실심아안없에여역연영오와외요용우원위유율으"
    "은을음의이인일입있자장저적전정제조종주준중즈지차채최출측치클타테투트파판평품하한함합항해허"
    "험형호화확환회효널루업튠블",
}
_SIGNS = "°µμ²³×·–—−‘’“”…€≤≥≦≧～~√π、。，：；（）％＜＞－＋／℃㎒㎓㎽㎜㎝㏈□■\u3000\xa0"
_ACCENTED = "àáâãäåæçèéêëíîïñóôõöøùúûüßœÄÅÇÉÖØÜ"
_ASCII = 5


def costs(sample: bytes) -> dict[str, int]:
    """Of the code pages in which some whole lines are text, the likeliest first."""
    found = {}
    for codec in NAMES:
        try:
            text = sample.decode(codec)
        except UnicodeDecodeError:
            continue
        foreign = [each.start() for each in re.finditer(r"[^\0-\x7f]", text)]
        padded = f" {text} "
        found[codec] = (len(text) - len(foreign)) * _ASCII + sum(_cost(padded[n : n + 3], codec) for n in foreign)
        found[codec] += 2 * (codec != WESTERN)
    return dict(sorted(found.items(), key=lambda pair: pair[1]))


def _cost(around: str, codec: str) -> int:
    """Of the middle one of three characters."""
    return _western(around) if codec == WESTERN else _eastern(around, codec)


def _western(around: str) -> int:
    before, character = around[0], around[1]
    if character == "±" or character in _SIGNS:
        return (4 if character in "±°µ²" else 7) + 4 * (before > "\x7f" and before not in _SIGNS + "±")
    return (7 if character in _ACCENTED else 12) + 4 * (before > "\x7f")


def _eastern(around: str, codec: str) -> int:
    before, character, after = tuple(around)
    if character == "±":
        return 2 if after in "0123456789 " else 6
    if character in _SIGNS:
        return 8
    code = character.encode(codec)
    if len(code) == 1:  # half-width kana, which is what any other code page looks like in Japanese
        return 12
    if unicodedata.category(character) in ("Co", "Cc"):
        return 40
    if "ぁ" <= character <= "ー":
        return 7 if codec == "cp932" else 20
    low, high = _FIRST_LEVEL[codec]
    daily = low <= int.from_bytes(code) <= high and (code[1] > 0xA0 or codec in ("cp950", "cp932"))
    cost = 8 if character in _FREQUENT[codec] else 14 if daily else 16 if code[0] < low >> 8 and code[0] > 0xA0 else 21
    alone = before <= "\x7f" and after <= "\x7f"
    return cost + 4 * alone + 2 * (before.isascii() and before.isalnum())


def figures_in(text: str) -> list[str]:
    """Each number with the signs and unit that touch it. Two readings that agree in these differ only in names."""
    return re.findall(r"[±−–<>≤≥＜＞－]? ?\d[\d.,]*[²³]?(?: ?[µμ㎀-㏟])?|[µμ㎀-㏟]", text)
