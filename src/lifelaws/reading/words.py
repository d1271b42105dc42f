"""The words that give a header or a cell its meaning. A column is also judged by its contents."""

import re
import unicodedata
from collections.abc import Set
from enum import IntEnum
from functools import lru_cache


class Fate(IntEnum):
    """What became of a unit, by its time."""

    FAILED = 0
    RUNNING = 1
    EARLIER = 2  # it failed at some earlier time, or lies below a detection limit


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Lower-case words without accents or punctuation: "Durée_(h)" becomes "duree h"."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)
    letters = unicodedata.normalize("NFKD", spaced.casefold())
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", bare))


def _set(text: str) -> frozenset[str]:
    return frozenset(word.replace("_", " ") for word in text.split())


FAILED = _set(
    "failed failure fail event dead death died broken observed uncensored not_censored exact "
    "defaillance defaillant defaillante panne en_panne casse cassee rupture rompu rompue deces "
    "decede decedee mort morte evenement observe observee non_censure non_censuree hs "
    "ausfall ausgefallen fallo falla falha guasto interval_censored"
)
CENSORED = _set(
    "censored right_censored suspended suspension survived survivor surviving alive running "
    "still_running working still_working in_service unfailed not_failed no_failure withdrawn "
    "in_use runout run_out censure censuree censures censurees censure_a_droite suspendu suspendue "
    "survivant survivante vivant vivante en_service en_marche en_fonctionnement non_defaillant "
    "retire retiree en_cours susp cens zensiert in_betrieb censurado suspendido"
)
# Words and signs that tell a fate only in a column that is known to be about failure.
_BAD = _set("f d = ng nok ko bad defect defective defekt cm corrective unscheduled unplanned")
_GOOD = _set("s c + > ok pass passed good active operating intact surv sus pm scheduled planned")
HINTS = {
    **dict.fromkeys(_BAD, Fate.FAILED),
    **dict.fromkeys(_GOOD, Fate.RUNNING),
    "<": Fate.EARLIER,
}
# These need company: alone, L may be living, I in service, and "left" the event itself.
SIDES = {
    **dict.fromkeys(_set("e exact i interval"), Fate.FAILED),
    **{"r": Fate.RUNNING, "right": Fate.RUNNING, "l": Fate.EARLIER, "left": Fate.EARLIER},
}
_PHRASES = {  # the first that fits
    Fate.EARLIER: r"left ?cens|\ba gauche|\b(non|not) ?detect|\b(below.* limit|bdl|lod|loq)\b",
    Fate.RUNNING: r"(?<!un)(?<!not )(?<!non )(?<!interval )\bcens[ou]r|\bsuspen[ds]|\bzensiert"
    r"|\b(no|not|non|never|without|didn t|sans|pas de|pas|kein|nicht|ohne|sin|sem) (yet )?"
    r"(fail|defaill|panne|ausf|ausgef|broke|fall[ao]|falha|dead|casse|ruptur)"
    r"|surviv(ed|or|ing|ant)|un(failed|broken)|withdraw|\brun ?outs?\b|lost to|preventi"
    r"|\b(still|toujours|encore|noch) (run|work|operat|[eio]n |alive|ok|go|function|pass|inta)",
    Fate.FAILED: r"\b(fail|defaill|pannes?\b|ausfall|broke|died|dead|death|"
    r"deces|events?\b|fall[ao]|casse(e|s|es)?\b|ruptures\b|ausgefallen)",
}
STOPPED = (
    r"remov|stopped|end of|\bended|terminat|running|in service|intact|\bok\b|arret"
    r"|^(no|not|pas|sans|aucune?) [a-z]{2}"
)
YES = _set("1 yes y true t oui o vrai x ja si wahr")
NO = _set("0 no n false f non faux nein falsch")
OTHER_YES_NO = _set("ja si wahr nein falsch")  # neither English nor French
STATUS = _set(
    "status statut state etat outcome delta indicator indicateur cens censor censoring removed"
)
COUNTS = _set(
    "count counts frequency freq quantity qty number_in_state effectif effectifs frequence "
    "quantite qte occurrences"
)
NUMBER_OF = _set("n nb nombre number")  # a count, or else a row number
TALLIES = COUNTS | _set("units items pieces parts weight weights frequencies anzahl cantidad nbre")
IDENTIFIERS = _set("id identifier identifiant serial sn index no num numero rank rang ref obs")
UNITS = _set(
    "h hr hrs hour hours heure heures s sec seconds secondes min minutes d day days j jour jours "
    "weeks semaines months mois years ans annees cycle cycles km miles mpa gpa"
)
TIMES = UNITS | _set(
    "time times t ttf life lifetime lifetimes duration age value values x temps duree durees vie "
    "valeur valeurs tiempo tempo horas ore uur vida durata zyklen ciclos tage yrs odometer mileage"
)
GONE = _set(
    "removed lost running working alive retires restant restants"
)  # beside a count of failures
PERIODS = _set(
    "day week month quarter year period interval inspection "
    "jour semaine mois trimestre annee monat woche jahr mes semana"
)
LOWER = _set("left lower low lo l lb min from last inspected after gauche inf inferieure de von")
UPPER = _set("right upper high hi r u ub max to first found before droite sup superieure a bis")
STARTS = _set("start tstart begin debut time1 t1 t0 time0 install installation installed")
ENDS = _set("end stop tstop exit fin sortie time2 t2 removal")
ENTRIES = _set("entry enter entered entree truncation truncated trunc enrolment enrollment")
GROUPS = _set(
    "sex sexe gender group groupe arm treatment trt rx batch lot site plant line location region "
    "supplier vendor manufacturer make model material design machine operator shift rig position "
    "subset temp temperature load stress voltage volts pressure humidity speed dose level power "
    "side stage grade class category score version station channel chamber centre center priority "
    "colour color brand size lab technician inspector tester country city maker "
    "operateur technicien atelier usine ligne equipe marque modele fournisseur materiau"
)
# Numbers that a maintenance record holds, and that are no lifetimes.
UPKEEP = _set(
    "asset assetnum equipment order wonum tag cost repair downtime down breakdown labor labour"
)
TOTALS = _set(
    "total totals totaux subtotal sum somme mean average moyenne median mediane ecart_type "
    "standard_deviation grand_total sous_total total_general"
)
SUMMARIES = TOTALS | _set("n count min max sd std stdev avg mtbf mttf beta eta shape scale b10")
MISSING = _set(
    "na n_a nan null none nd n_d missing manquant inf infinity aucun aucune keine ninguna"
)
_FILLERS = _set("is est has was flag indicator indicateur de of to at in en a the")


def has(text: str, words: Set[str]) -> bool:
    return not words.isdisjoint(plain(text).split())


def is_blank(cell: str) -> bool:
    """Whether a cell is empty, or holds one of the usual stand-ins for nothing."""
    return cell in ("", "-", "--", "–", "—", "*", ".", "∞") or plain(cell) in MISSING


def fate_of(text: str) -> Fate | None:
    """The fate that a header or a cell speaks of, in a word or a phrase."""
    words = plain(text)
    if words in FAILED | CENSORED:
        return Fate(words in CENSORED)
    return next((fate for fate, sign in _PHRASES.items() if re.search(sign, words)), None)


def header_words(header: str) -> str:
    """A header without the words that add nothing: "is_censored" becomes "censored"."""
    return " ".join(word for word in plain(header).split() if word not in _FILLERS)


def fate_of_yes(header: str) -> Fate | None:
    """What 1 or yes means under this header, or None where the header does not say."""
    for words in (plain(header), header_words(header)):
        if words in CENSORED - {"cens"}:
            return Fate.RUNNING
        if words in FAILED or words in ("event observed", "events", "failures"):
            return Fate.FAILED
    return Fate.EARLIER if fate_of(header) is Fate.EARLIER else None


def names_status(header: str) -> bool:
    words = header_words(header)
    if has(words, TIMES - {"d", "s"} | {"date"}):
        return False
    stems = re.search(r"censor|censur|suspen|status|statut", words)
    return words in STATUS or bool(stems) or fate_of_yes(header) in (Fate.FAILED, Fate.RUNNING)


def names_time(header: str) -> bool:
    """A rate such as m3/h is no time. German and Dutch join their words, as in Laufzeit."""
    joined = re.search(r"(zeit|dauer|stunden|tijd|duur|uren)\b", plain(header))
    return bool(joined) or has(re.sub(r"/ ?\w+", "", header) if "(" in header else header, TIMES)


def names_life(header: str) -> bool:
    """Whether it names times in words that seldom head anything else, as age and MPa do."""
    return names_time(re.sub(r"(?i)\b(age|[mg]pa|value|valeur|[xsd])\b", "", header))


def names_money(header: str) -> bool:
    named = re.search(r"\b([ck][ou]+s?t(s|e|o|en)?|price|prix|usd|eur|gbp)\b", plain(header))
    return bool(named or re.search(r"[$€£¥]", header))


def is_heading(cell: str) -> bool:
    """Whether a cell is made only of words that head columns, as a title seldom is."""
    parts = set(header_words(cell).split())
    return bool(parts & TIMES) and parts <= TIMES | FAILED


def names_identifier(header: str) -> bool:
    parts = plain(header).split()
    marked = header.casefold().startswith(("#", "n°", "nº"))
    if names_time(header) or not parts:
        return marked and not parts
    return marked or parts[-1] in IDENTIFIERS or parts[0] in ("id", "serial", "numero")


def split_unit(header: str) -> tuple[str, str]:
    """The name and the unit of a header such as "Time (h)"."""
    found = re.fullmatch(r"([^(\[]*)[(\[]([^()\[\]]+)[)\]]", header)
    return (found[1].strip(), found[2].strip()) if found else (header, "")
