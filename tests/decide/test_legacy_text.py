import pytest
from hypothesis import given
from hypothesis import strategies as st

from earmark.decide.text.code_pages import repairs_for
from earmark.workflows.files.reading import read_stamped
from tags.builders import audio, id3v2, saved, text

NAMES = {
    "cp1251": "Кино|Группа крови|Виктор Цой|Аквариум|Машина времени|Земфира|Ария|Любэ|Сплин|Звезда по имени Солнце"
    "|Алла Пугачёва|Владимир Высоцкий|Наутилус Помпилиус|Чайф|Мумий Тролль|Осень|Океан Ельзи|Я свободен|КИНО|Ночь"
    "|Король и Шут|Лето (Remix)|Ёлка|Пётр Ильич Чайковский|Симфония №5|ГРАЖДАНСКАЯ ОБОРОНА|Щедрик|Тату|Весна|Город",
    "gbk": "周杰伦|七里香|王菲|红豆|邓丽君|月亮代表我的心|张学友|吻别|刘德华|忘情水|陈奕迅|十年|青花瓷|孙燕姿|遇见|朴树"
    "|那些花儿|崔健|一无所有|海阔天空|茉莉花|二泉映月|梁祝|许巍|蓝莲花|童话|晴天 (Live)|凤凰传奇|最炫民族风|稻香"
    "|王菲 红豆|朴树 那些花儿",
    "big5": "周杰倫|七里香|王菲|紅豆|鄧麗君|月亮代表我的心|張學友|吻別|劉德華|忘情水|陳奕迅|五月天|倔強|蔡依林|張惠妹"
    "|聽海|羅大佑|童年|伍佰|挪威的森林|海闊天空|望春風|江蕙|家後|蘇打綠|小情歌|林俊傑|江南|梁靜茹|勇氣",
    "shift_jis": "宇多田ヒカル|浜崎あゆみ|坂本龍一|戦場のメリークリスマス|椎名林檎|東京事変|美空ひばり|川の流れのように"
    "|さくら|久石譲|となりのトトロ|スピッツ|ロビンソン|上を向いて歩こう|中島みゆき|時代|山下達郎|夜に駆ける|米津玄師"
    "|残酷な天使のテーゼ|松任谷由実|春よ、来い|サザンオールスターズ|北国の春|井上陽水|少年時代|花火|雪の華|天体観測|千本桜",
    "euc_kr": "아이유|좋은 날|방탄소년단|봄날|소녀시대|김광석|서른 즈음에|조용필|단발머리|이문세|붉은 노을|빅뱅|거짓말"
    "|강남스타일|싸이|서태지와 아이들|난 알아요|아리랑|벚꽃 엔딩|버스커 버스커|사랑|보아|이소라|바람이 분다|나얼|자우림"
    "|신승훈|보이지 않는 사랑|들국화|행진",
    "utf-8": "Björk|Sigur Rós|Кино|周杰伦|さくら|아이유|Dvořák|Łódź|Don’t Stop|Ελλάδα|שלום|فيروز|Café|Sơn Tùng|É|♥",
}
WESTERN = (
    "Björk|Mötley Crüe|Ágætis byrjun|ÉTÉ|Été|Sigur Rós|Motörhead|Blue Öyster Cult|Beyoncé|Céline Dion|Édith Piaf|Ça ira"
    "|À bout de souffle|Voyage à Paris|Déjà vu|Où|À|É|Ö|Å|Øl|Ål|Größe|Die Ärzte|Füße|GRÜßE|Ääniä|Hyvää yötä|Jää|Öö|Töö"
    "|Þú og ég|Þýðing|Hljóð|Með suð í eyrum við spilum endalaust|Ísland|Æ Ø Å|Blåbær|Røyksopp|São João|Coração|AÇÃO"
    "|Não é não|É só|¿Qué?|¡Olé!|Niño|Años|Mañana|Così è|Perché|Città|Don’t|“Héros”|Rock´n´Roll|© 2001|CAFÉ®|Nº 5|1ª|½"
    "|«Été»|«CAFÉ»|µ-Ziq|Ænima|ÆON|ÉÉN|Één|CRÉÉE|Créée|°°°|···|±0|2×2|÷|£5|Queensrÿche|Hüsker Dü|Tiësto|Múm|Mø|MØ|Þeyr"
    "|ÅÄÖ|åäö|æøå|ÄÖÜ|äöü|Ñu|Él|Ángel|Água|Ólafur Arnalds|Übermensch|ÜBER|À Á|Ó é|Ëlla|ÖÖ|Spaß…|Fuß«|Sí, sí|L’été|Âme"
)


def garbled(name: str, code_page: str) -> str:
    return name.encode(code_page).decode("latin-1")


@pytest.mark.parametrize("code_page", NAMES)
def test_names_are_repaired_without_other_evidence(code_page):
    names = NAMES[code_page].split("|")
    missed = [name for name in names if repairs_for({"title": [garbled(name, code_page)]}) != {"title": [name]}]
    assert len(missed) <= 2  # a few bytes can be valid in several code pages


@pytest.mark.parametrize("code_page", NAMES)
def test_a_folder_settles_every_name(code_page):
    names = NAMES[code_page].split("|")
    folder = [{"title": [garbled(name, code_page)], "artist": [garbled(names[1], code_page)]} for name in names]
    assert [repairs_for(tags, folder.copy)["title"][0] for tags in folder] == names


OTHERS = {
    "cp1253": ("Ο δρόμος του βορρά", "Οι φάροι"),
    "cp1255": ("אור הנמל", "הפנסים"),
    "cp1256": ("أضواء الميناء", "فرقة البحر"),
    "cp874": ("แสงไฟท่าเรือ", "วงทะเล"),
    "cp1254": ("Liman ışıkları", "Deniz Yıldızı"),
    "cp1250": ("Světla přístavu", "Mořský vítr"),
    "cp1257": ("Uosto šviesos naktį", "Jūros vėjas"),
    "koi8_r": ("Огни гавани", "Фонари"),
}


def test_each_file_of_a_mixed_folder_keeps_its_own_code_page(tmp_path):
    for page, (title, artist) in (OTHERS | {"cp1252": ("Café du Port", "Björk")}).items():
        frames = text("TIT2", garbled(title, page)), text("TPE1", garbled(artist, page))
        saved(tmp_path, id3v2(*frames) + audio("mp3"), f"{page}.mp3")
    found = {path.stem: read_stamped(path)[0].repairs for path in tmp_path.glob("*.mp3")}
    assert found == {page: {"title": [t], "artist": [a]} for page, (t, a) in OTHERS.items()} | {"cp1252": {}}


def test_a_person_can_pick_the_code_page(tmp_path, earmark):
    path = saved(tmp_path, id3v2(text("TIT2", garbled("Řeka", "cp1250")), text("TPE1", "Plain")) + audio("mp3"))
    (row,) = earmark("tags", "repair", path, "--code-page", "cp1250", "--dry-run", "--json").rows
    assert row["changes"] == {"title": {"old": ["Øeka"], "new": ["Řeka"]}}
    earmark("tags", "repair", path, "--code-page", "cp1250", "--yes")
    assert read_stamped(path)[0].tags == {"title": ["Řeka"], "artist": ["Plain"]}


def test_real_latin_1_is_left_alone():
    assert {name: repair for name in WESTERN.split("|") if (repair := repairs_for({"title": [name]}))} == {}


@pytest.mark.parametrize("code_page", NAMES)
def test_fields_are_judged_one_by_one(code_page):
    name = NAMES[code_page].split("|")[1]
    tags = {"title": [garbled(name, code_page), "Plain"], "artist": ["Björk"], "album": ["Ágætis byrjun", "ÉTÉ"]}
    assert repairs_for(tags) == {"title": [name, "Plain"]}


@pytest.mark.parametrize(("code_page", "title", "artist"), [("cp1251", "Ты", "Земфира"), ("gbk", "雾", "周杰伦")])
def test_other_fields_settle_a_short_one(code_page, title, artist):
    tags = {"title": [garbled(title, code_page)], "artist": [garbled(artist, code_page)]}
    assert repairs_for(tags) == {"title": [title], "artist": [artist]}


def test_a_character_cut_in_half_by_id3v1_is_dropped():
    name = "1月亮代表我的心月亮代表我的心月"
    assert repairs_for({"title": [garbled(name, "gbk")[:30]]}) == {"title": [name[:-1]]}


def test_the_repair_stands_beside_the_stored_text(tmp_path):
    found, _ = read_stamped(saved(tmp_path, id3v2(text("TIT2", "Êèíî")) + audio("mp3")))
    assert (found.tags, found.repairs) == ({"title": ["Êèíî"]}, {"title": ["Кино"]})


@given(st.binary())
def test_any_bytes_are_either_left_or_changed_into_something_else(raw):
    value = raw.decode("latin-1")
    assert repairs_for({"title": [value]}).get("title") != [value]


@pytest.mark.parametrize("shared", [{}, {"artist": ["Ida"]}], ids=["strangers", "one artist"])
@pytest.mark.parametrize(
    ("code_page", "title"),
    [
        *(("shift_jis", title) for title in ("港の灯り", "川の流れのように", "椎名林檎", "花火", "さくら")),
        *(("euc_kr", title) for title in ("방탄소년단", "소녀시대")),
        ("cp1251", "Группа крови"),
    ],
)
def test_no_neighbour_overrules_a_clear_reading(code_page, title, shared):
    own = {"title": [garbled(title, code_page)]} | shared
    folder = [own, *({"title": [garbled(name, "gbk")]} | shared for name in NAMES["gbk"].split("|"))]
    assert repairs_for(own, folder.copy) == {"title": [title]}


@pytest.mark.parametrize("title", ["Yağmur ışığı", "İstanbul", "Doğum Günü", "Dağlar Dağlar", "Sarı Gelin", "Bambaşka"])
def test_turkish_is_not_taken_for_icelandic(title):
    assert repairs_for({"title": [garbled(title, "cp1254")]}) == {"title": [title]}


@pytest.mark.parametrize("title", ["Týr", "Mýrin", "Eyþór", "Hlýja", "Maður", "Þögn", "Dýrð í dauðaþögn", "Nýdönsk"])
def test_nor_icelandic_for_turkish(title):
    assert repairs_for({"title": [title]}) == {}
