"""What laboratories, gas plants, refrigeration and battery work call their liquids. All keys are in lower case."""

import re

# fmt: off
_SPELLINGS = {
    "75-05-8": "mecn acn ch3cn", "67-56-1": "meoh ch3oh", "64-17-5": "etoh c2h5oh ch3ch2oh",
    "67-63-0": "ipa iproh i-proh 2-proh", "71-23-8": "proh nproh n-proh 1-proh npa",
    "71-36-3": "buoh nbuoh n-buoh 1-buoh", "75-65-0": "tbuoh t-buoh tba", "78-83-1": "ibuoh i-buoh iba",
    "78-92-2": "sbuoh s-buoh 2-buoh", "100-51-6": "bnoh", "108-95-2": "phoh", "75-89-8": "tfe", "920-66-1": "hfip",
    "97-99-4": "thfa", "7732-18-5": "h2o", "7789-20-0": "d2o", "865-49-6": "cdcl3", "811-98-3": "cd3od meod",
    "2206-26-0": "cd3cn", "1076-43-3": "c6d6", "107-21-1": "meg eg", "111-46-6": "deg", "112-27-6": "teg",
    "112-60-7": "treg tteg", "57-55-6": "mpg pg", "25265-71-8": "dpg", "24800-44-0": "tpg", "110-63-4": "bdo",
    "504-63-2": "pdo", "107-98-2": "pgme", "108-65-6": "pgmea", "109-86-4": "egme", "110-80-5": "egee",
    "111-76-2": "egbe", "112-34-5": "degbe", "109-99-9": "thf", "96-47-9": "2-methf methf 2methf",
    "60-29-7": "et2o dee", "1634-04-4": "mtbe tbme", "637-92-3": "etbe", "994-05-8": "tame", "108-20-3": "dipe",
    "5614-37-9": "cpme", "646-06-0": "dol", "110-71-4": "glyme", "111-96-6": "degdme", "143-24-8": "tegdme",
    "67-68-5": "dmso", "68-12-2": "dmf", "127-19-5": "dmac", "872-50-4": "nmp", "2687-91-4": "nep", "123-39-7": "nmf",
    "79-16-3": "nma", "4394-85-8": "nfm", "80-73-9": "dmi", "7226-23-5": "dmpu", "680-31-9": "hmpa",
    "75-52-5": "meno2", "126-73-8": "tbp", "78-93-3": "mek", "108-10-1": "mibk", "141-78-6": "etoac ea",
    "79-20-9": "meoac", "123-86-4": "buoac", "108-21-4": "iproac ipac", "64-19-7": "acoh hoac hac ch3cooh ch3co2h",
    "64-18-6": "hcooh", "108-24-7": "ac2o", "76-05-1": "tfa", "96-49-1": "ec", "108-32-7": "pc", "616-38-6": "dmc",
    "105-58-8": "dec", "623-53-0": "emc", "96-48-0": "gbl", "108-29-2": "gvl", "75-09-2": "dcm",
    "107-06-2": "dce edc", "79-01-6": "tce", "127-18-4": "pce perc", "95-50-1": "odcb", "108-90-7": "phcl",
    "108-88-3": "phme", "71-43-2": "phh", "108-87-2": "mch", "141-43-5": "mea", "105-59-9": "mdea",
    "102-71-6": "teoa", "929-06-6": "dga", "124-68-5": "amp", "110-85-0": "pz", "109-83-1": "mmea",
    "108-01-0": "dmea dmae", "100-37-8": "deea deae", "111-41-1": "aeea", "78-96-6": "mipa", "107-15-3": "eda",
    "111-40-0": "deta", "112-24-3": "teta", "121-44-8": "et3n net3", "7087-68-5": "dipea diea", "110-18-9": "tmeda",
}
REFRIGERANTS = {
    "10": "56-23-5", "11": "75-69-4", "12": "75-71-8", "20": "67-66-3", "22": "75-45-6", "23": "75-46-7",
    "30": "75-09-2", "32": "75-10-5", "50": "74-82-8", "113": "76-13-1", "123": "306-83-2", "125": "354-33-6",
    "134a": "811-97-2", "141b": "1717-00-6", "143a": "420-46-2", "150": "107-06-2", "152a": "75-37-6",
    "170": "74-84-0", "227ea": "431-89-0", "245fa": "460-73-1", "290": "74-98-6", "365mfc": "406-58-6",
    "600": "106-97-8", "600a": "75-28-5", "601": "109-66-0", "601a": "78-78-4", "717": "7664-41-7",
    "718": "7732-18-5", "744": "124-38-9", "1233zd": "102687-65-0", "1234yf": "754-12-1", "1234ze": "29118-24-9",
    "1270": "115-07-1",
}
"""The CAS numbers of refrigerants, by the number that follows R, HFC and the like."""
AMBIGUOUS = {
    "dea": ("111-42-2", "109-89-7"), "tea": ("121-44-8", "102-71-6"), "dipa": ("108-18-9", "110-97-4"),
    "dme": ("110-71-4", "115-10-6"), "dma": ("127-19-5", "124-40-3"), "vc": ("872-36-6", "75-01-4"),
    "propanol": ("71-23-8", "67-63-0"), "butanol": ("71-36-3", "78-92-2", "78-83-1", "75-65-0"),
    "amyl alcohol": ("71-41-0", "123-51-3"), "amyl acetate": ("628-63-7", "123-92-2"),
    "xylene": ("95-47-6", "108-38-3", "106-42-3"), "dichlorobenzene": ("106-46-7", "95-50-1", "541-73-1"),
    "dichloroethane": ("107-06-2", "75-34-3"), "trichloroethane": ("71-55-6", "79-00-5"),
    "dichloroethylene": ("156-60-5", "156-59-2", "75-35-4"), "decalin": ("493-01-6", "493-02-7"),
    "picoline": ("109-06-8", "108-99-6", "108-89-4"), "toluidine": ("95-53-4", "108-44-1", "106-49-0"),
    "nitropropane": ("108-03-2", "79-46-9"), "chloropropane": ("540-54-5", "75-29-6"),
    "propanolamine": ("156-87-6", "78-96-6"), "glycol": ("107-21-1", "57-55-6"),
}
"""Names with several meanings, of which the first is taken, with a warning."""
UNDECIDED = {
    "cresol": ("95-48-7", "108-39-4", "106-44-5"), "propanediol": ("57-55-6", "504-63-2"),
    "butanediol": ("110-63-4", "107-88-0", "513-85-9"), "butylene glycol": ("107-88-0", "110-63-4"),
    "trimethylbenzene": ("108-67-8", "95-63-6", "526-73-8"), "sugar": ("57-50-1", "50-99-7"),
}
"""Names with several meanings, of which none is usual enough to be taken."""
STAND_INS = {
    "hexanes": ("110-54-3", "a blend of isomers"), "heptanes": ("142-82-5", "a blend of isomers"),
    "pentanes": ("109-66-0", "a blend of isomers"), "xylenes": ("108-38-3", "a blend of isomers"),
    "hydrochloric acid": ("7647-01-0", "a solution in water"), "muriatic acid": ("7647-01-0", "a solution in water"),
    "hydrobromic acid": ("10035-10-6", "a solution in water"),
    "hydrofluoric acid": ("7664-39-3", "a solution in water"),
    "ammonium hydroxide": ("1336-21-6", "a solution of ammonia in water"),
}
"""Names of blends and solutions whose main or active component is taken, with a warning."""
# fmt: on
_FORMS = {
    "492-61-5": "50-99-7 492-62-6 2280-44-6 921-60-8 58367-01-4",
    "53188-23-1": "57-48-7 7660-25-5 30237-26-4",
    "4482-75-1": "69-79-4 133-99-3",
    "5965-66-2": "63-42-3 14641-93-1",
    "69-65-8": "87-78-5",
}
SAME_IN_SOLUTION = {other: CAS for CAS, others in _FORMS.items() for other in others.split()}
"""The usual CAS number of glucose, fructose, maltose, lactose and mannitol, by each of their other ones."""

ABBREVIATIONS = {spelling: CAS for CAS, spellings in _SPELLINGS.items() for spelling in spellings.split()}

REFRIGERANT = re.compile(r"(?:r|hfc|hcfc|cfc|hfo|freon)[ -]?(\d+[a-z]*)(?:\(e\))?")
NO_SINGLE_COMPOUND = {
    "a blend": re.compile(
        r"(?:petroleum|pet\.?) (?:ether|spirits?|benzine?)\b.*|benzine|ligroine?|naphtha|kerosene|gasoline|petrol"
        r"|diesel|(?:denatured|rubbing) (?:alcohol|ethanol)"
        r"|(?:white|mineral|methylated) spirits?|spirit|turpentine|paraffin|lpg|lng|natural gas|air|selexol|antifreeze"
        r"|(?:mineral|paraffin|silicone|vegetable|olive|castor|crude|fuel) oil"
        r"|(?:r|hfc)[ -]?[45]\d\d[a-z]?"
    ),
    "a polymer": re.compile(
        r"(?:peg|ppg|peo|pva|pvp|pdms|ptfe|pmma|pvc|pvdf|tween|triton|span|macrogol|carbowax)(?:[ -]*x?[ -]*\d+)?"
        r"|poly[ (-]?[a-z].*"
    ),
    "a solution": re.compile(
        r"formalin|vinegar|brine|bleach|lye|oleum|aqua regia|sea ?water|saline|ammonia water|aqua ammonia"
        r"|.*\b(?:solution|aqueous|aq\.?)(?:\W.*)?|.*\d ?%.*"
    ),
}
"""Patterns of the names that are refused, by what they are instead."""
