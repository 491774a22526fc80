#!/usr/bin/env python3
"""Writes uper-corpus.jsonl: RRC messages from an independent encoder, pycrate 0.8.1.

Each line has a PDU and what was put into it. The same seed gives the same file:

    python3 make_corpus.py > uper-corpus.jsonl
"""

import json
import random
from collections.abc import Iterator
from typing import Any

from pycrate_asn1dir import RRCLTE, RRCNR

Asn1 = Any
Record = dict[str, Any]

LTE: Asn1 = RRCLTE.EUTRA_RRC_Definitions
NR: Asn1 = RRCNR.NR_RRC_Definitions
MAX_PDU = 400
rng = random.Random(36331)


def bounds(constraint: Asn1, default: tuple[int, int]) -> tuple[int, int]:
    if constraint is None or not constraint.root:
        return default
    first = constraint.root[0]
    return (first.lb, first.ub) if hasattr(first, "lb") else (first, first)


def size(of: Asn1) -> int:
    """Mostly short, so that PDUs stay small; sometimes the limit, which fills the count's bits."""
    low, high = bounds(of._const_sz, (0, 6))
    return high if rng.random() < 0.06 else rng.randint(low, min(high, low + 1))


def sequence(of: Asn1, additions: float) -> Record:
    def present(name: str) -> bool:
        field = of._cont[name]
        return not (field._opt or field._def is not None) or rng.random() < 0.6

    names = [name for name in of._root if present(name)]
    for addition in of._ext_nest if of._ext else []:
        if rng.random() < additions:
            names += filter(present, addition if isinstance(addition, list) else [addition])
    return {name: value(of._cont[name], additions / 2) for name in names}


def value(of: Asn1, additions: float = 0.15) -> Any:
    """A random value. `additions` is the chance of each later release's extension."""
    match of.TYPE:
        case "SEQUENCE":
            return sequence(of, additions)
        case "SEQUENCE OF":
            return [value(of._cont, additions) for _ in range(size(of))]
        case "CHOICE":
            name = rng.choice(list(of._cont))
            return name, value(of._cont[name], additions)
        case "ENUMERATED":
            return rng.choice(list(of._cont))
        case "INTEGER":
            return rng.randint(*bounds(of._const_val, (0, 9)))
        case "BOOLEAN":
            return rng.random() < 0.5
        case "BIT STRING":
            length = size(of)
            return rng.getrandbits(length), length
        case "OCTET STRING":
            return rng.randbytes(size(of))
        case "NULL":
            return 0
    raise ValueError(of.TYPE)


def encode(of: Asn1, content: Any) -> str:
    of.set_val(content)
    return bytes(of.to_uper()).hex()


def warning(of: Asn1, kind: str) -> tuple[Record, Record]:
    """A warning SIB that is whole in itself, and what a receiver should make of it."""
    sib = value(of, 0.5)
    fields = {name.split("-r")[0]: name for name in of._cont}

    def get(name: str) -> Any:
        return sib.get(fields.get(name))

    if kind != "etws-primary":
        sib[fields["warningMessageSegmentType"]] = "lastSegment"
        sib[fields["warningMessageSegmentNumber"]] = 0
        sib[fields["warningMessageSegment"]] = rng.randbytes(rng.choice([0, 1, 9, 9, 127, 128]))
    expected = {"kind": kind, "message_id": get("messageIdentifier")[0]}
    expected["serial"] = get("serialNumber")[0]
    for key, name in [
        ("warning_type", "warningType"),
        ("security", "dummy"),
        ("data", "warningMessageSegment"),
        ("dcs", "dataCodingScheme"),
        ("area", "warningAreaCoordinatesSegment"),
    ]:
        expected[key] = (get(name) or b"").hex()
    return sib, expected


def sib_types(channel: str) -> Asn1:
    ies = LTE.SystemInformation_r8_IEs if channel == "lte-bcch" else NR.SystemInformation_IEs
    return ies._cont["sib-TypeAndInfo"]._cont._cont


def si_pdu(channel: str, sibs: list[tuple[str, Record]]) -> str:
    lte = channel == "lte-bcch"
    choice = "systemInformation-r8" if lte else "systemInformation"
    message = {"criticalExtensions": (choice, {"sib-TypeAndInfo": sibs})}
    if channel == "nr-dedicated-si":
        return encode(NR.SystemInformation, message)
    wrapped = {"message": ("c1", ("systemInformation", message))}
    return encode((LTE if lte else NR).BCCH_DL_SCH_Message, wrapped)


def system_information(channel: str, first: str, kinds: dict[str, str]) -> Record:
    """The SIB named `first`, perhaps another, then one to three warnings."""
    alternatives = sib_types(channel)
    others = [name for name in alternatives if name not in kinds]
    items = [(n, value(alternatives[n])) for n in [first, *rng.sample(others, rng.randint(0, 1))]]
    expected = []
    for name in rng.sample(list(kinds), rng.choice([1, 1, 1, 3])):
        sib, outcome = warning(alternatives[name], kinds[name])
        items.append((name, sib))
        expected.append(outcome)
    return {"ev": channel, "hex": si_pdu(channel, items), "behind": first, "warnings": expected}


def plmn_name(identity: Record) -> str:
    identity.setdefault("mcc", [rng.randint(0, 9) for _ in range(3)])
    return "-".join("".join(map(str, identity[part])) for part in ["mcc", "mnc"])


def sib1_pdu(module: Asn1, sib: Record) -> str:
    message = {"message": ("c1", ("systemInformationBlockType1", sib))}
    return encode(module.BCCH_DL_SCH_Message, message)


def lte_sib1() -> Record:
    sib = value(LTE.SystemInformationBlockType1)
    access = sib["cellAccessRelatedInfo"]
    expected = {
        "plmn": plmn_name(access["plmn-IdentityList"][0]["plmn-Identity"]),
        "tac": access["trackingAreaCode"][0],
        "cell_id": access["cellIdentity"][0],
        "window_ms": int(sib["si-WindowLength"].removeprefix("ms")),
    }
    for info in sib["schedulingInfoList"]:
        listed = info["sib-MappingInfo"]
        listed[:] = [t for t in listed if t not in ["sibType10", "sibType11", "sibType12-v920"]]
    scheduled = []
    for number, name in [(10, "sibType10"), (11, "sibType11"), (12, "sibType12-v920")]:
        entry, info = rng.choice(list(enumerate(sib["schedulingInfoList"], 1)))
        if rng.random() < 0.6 and len(info["sib-MappingInfo"]) < 31:
            info["sib-MappingInfo"].append(name)
            frames = int(info["si-Periodicity"].removeprefix("rf"))
            scheduled.append({"sib": number, "entry": entry, "frames": frames})
    return {"ev": "lte-bcch", "hex": sib1_pdu(LTE, sib), "cell": expected, "scheduled": scheduled}


def nr_sib1() -> Record:
    sib = value(NR.SIB1)
    for bulky in ["servingCellConfigCommon", "uac-BarringInfo", "nonCriticalExtension"]:
        sib.pop(bulky, None)
    infos = sib["cellAccessRelatedInfo"]["plmn-IdentityInfoList"]

    def cell(info: Record, index: int) -> Record:
        return {
            "plmn": plmn_name(info["plmn-IdentityList"][index]),
            "tac": info.get("trackingAreaCode", [None])[0],
            "cell_id": info["cellIdentity"][0],
        }

    first, last = cell(infos[0], 0), cell(infos[-1], -1)
    schedule = sib.get("si-SchedulingInfo", {}).get("schedulingInfoList", [])
    listed = {entry["type"] for info in schedule for entry in info["sib-MappingInfo"]}
    scheduled = [{"sib": n + 4} for n in [6, 7, 8] if f"sibType{n}" in listed]
    pdu = sib1_pdu(NR, sib)
    return {"ev": "nr-bcch", "hex": pdu, "cell": first, "last_cell": last, "scheduled": scheduled}


def lte_sib1_as_far_as(field: str) -> tuple[Record, Record, Asn1]:
    """A SIB1 with every extension up to the one that has `field`, that one, and its type."""
    of = LTE.SystemInformationBlockType1
    sib = level = value(of)
    while field not in of._cont:
        of = of._cont["nonCriticalExtension"]
        level["nonCriticalExtension"] = value(of)
        level = level["nonCriticalExtension"]
    return sib, level, of


def extension_field(sib: Record, field: str) -> Any:
    """`field` of whichever extension has it, or None."""
    while sib and field not in sib:
        sib = sib.get("nonCriticalExtension", {})
    return sib.get(field)


def shared_lte_sib1() -> Record:
    """With every extension up to v1430, in which further operators have codes of their own."""
    sib, level, of = lte_sib1_as_far_as("cellAccessRelatedInfoList-r14")
    level.pop("nonCriticalExtension", None)
    infos = level["cellAccessRelatedInfoList-r14"] = value(
        of._cont["cellAccessRelatedInfoList-r14"]
    )
    own = {
        "plmn": plmn_name(infos[-1]["plmn-IdentityList-r14"][-1]["plmn-Identity"]),
        "tac": infos[-1]["trackingAreaCode-r14"][0],
        "cell_id": infos[-1]["cellIdentity-r14"][0],
    }
    return {"ev": "lte-bcch", "hex": sib1_pdu(LTE, sib), "last_cell": own}


def epc_lists(sib: Record) -> list[tuple[list[str], int]]:
    """The networks and the cell identity of each list for the 4G core."""
    first = sib["cellAccessRelatedInfo"]
    lists = [(first["plmn-IdentityList"], first["cellIdentity"])]
    for info in extension_field(sib, "cellAccessRelatedInfoList-r14") or []:
        lists.append((info["plmn-IdentityList-r14"], info["cellIdentity-r14"]))
    return [([plmn_name(n["plmn-Identity"]) for n in ns], cell[0]) for ns, cell in lists]


def names_on_5gc(sib: Record) -> list[Record]:
    """What the lists for a 5G core say, once each index is made to point at something."""
    lists = epc_lists(sib)
    plmns = [plmn for networks, _ in lists for plmn in networks][:6]
    access = extension_field(sib, "cellAccessRelatedInfo-5GC-r15") or {}
    names = []
    for info in access.get("cellAccessRelatedInfoList-5GC-r15", []):
        form, identity = info["cellIdentity-5GC-r15"]
        if form == "cellId-Index-r15":
            index = rng.randrange(len(lists))
            info["cellIdentity-5GC-r15"] = form, index + 1
            cell_id = lists[index][1]
        else:
            cell_id = identity[0]
        for network in info["plmn-IdentityList-r15"]:
            form, identity = network["plmn-Identity-5GC-r15"]
            if form == "plmn-Index-r15":
                index = rng.randrange(len(plmns))
                network["plmn-Identity-5GC-r15"] = form, index + 1
                plmn = plmns[index]
            else:
                plmn = plmn_name(identity)
            tac = info["trackingAreaCode-5GC-r15"][0]
            names.append({"plmn": plmn, "tac": tac, "cell_id": cell_id})
    return names


def lte_sib1_on_5gc() -> Record:
    """With lists for a 5G core. A UE that is told nothing goes by `first`."""
    field = "cellAccessRelatedInfo-5GC-r15"
    sib, level, of = lte_sib1_as_far_as(field)
    level.pop("nonCriticalExtension", None)
    level[field] = value(of._cont[field])
    names = names_on_5gc(sib)
    access = sib["cellAccessRelatedInfo"]
    plmns, cell_id = epc_lists(sib)[0]
    on_epc = {"plmn": plmns[0], "tac": access["trackingAreaCode"][0], "cell_id": cell_id}
    first = names[0] if access["cellBarred"] == "barred" else on_epc
    return {"ev": "lte-bcch", "hex": sib1_pdu(LTE, sib), "first": first, "on_5gc": names}


def satellite_lte_sib1() -> Record:
    """With every extension up to v1700, in which each network may have a list of tracking areas."""
    field = "cellAccessRelatedInfo-NTN-r17"
    sib, level, of = lte_sib1_as_far_as(field)
    names_on_5gc(sib)
    plmns, cell_id = epc_lists(sib)[0]
    entries = [value(LTE.PLMN_IdentityInfo_v1700) for _ in plmns]
    level[field] = value(of._cont[field]) | {"plmn-IdentityList-v1700": entries}
    code = sib["cellAccessRelatedInfo"]["trackingAreaCode"]
    networks = []
    for plmn, entry in zip(plmns, entries, strict=True):
        tacs = [tac for tac, _ in entry.get("trackingAreaList-r17", [code])]
        networks.append({"plmn": plmn, "tacs": tacs, "cell_id": cell_id})
    return {"ev": "lte-bcch", "hex": sib1_pdu(LTE, sib), "satellite": networks}


def without_warning(channel: str, kinds: dict[str, str]) -> Record:
    """One to three other SIBs, of the root or of later releases, as most SI messages are."""
    alternatives = sib_types(channel)
    others = [name for name in alternatives if name not in kinds]
    names = rng.sample(others, rng.randint(1, 3))
    pdu = si_pdu(channel, [(name, value(alternatives[name])) for name in names])
    return {"ev": channel, "hex": pdu, "only": names}


def private_nr_sib1() -> Record:
    """With private networks of both kinds, the last of which stands alone, and a SIB8."""
    access = value(NR.CellAccessRelatedInfo, 0.5)
    infos = access["npn-IdentityInfoList-r16"] = value(NR.NPN_IdentityInfoList_r16, 0.5)
    snpn = value(NR.NPN_Identity_r16._cont["snpn-r16"])
    infos[-1]["npn-IdentityList-r16"][-1] = ("snpn-r16", snpn)
    own = {
        "plmn": plmn_name(snpn["plmn-Identity-r16"]),
        "nid": snpn["nid-List-r16"][-1][0],
        "tac": infos[-1]["trackingAreaCode-r16"][0],
        "cell_id": infos[-1]["cellIdentity-r16"][0],
    }
    schedule = value(NR.SI_SchedulingInfo)
    for info in schedule["schedulingInfoList"]:
        info["sib-MappingInfo"] = [{"type": "sibType2"}]
    info["sib-MappingInfo"] = [{"type": "sibType8"}]
    window = {
        "entry": len(schedule["schedulingInfoList"]),
        "frames": int(info["si-Periodicity"].removeprefix("rf")),
        "slots": int(schedule["si-WindowLength"].removeprefix("s").split("-")[0]),
    }
    pdu = sib1_pdu(NR, {"cellAccessRelatedInfo": access, "si-SchedulingInfo": schedule})
    return {"ev": "nr-bcch", "hex": pdu, "last_cell": own, "nr_window": window}


def paging() -> Record:
    message = value(LTE.Paging, 0.5)
    v920 = message.get("nonCriticalExtension", {}).get("nonCriticalExtension", {})
    if rng.random() < 0.5:
        v920["cmas-Indication-r9"] = "true"
        message.setdefault("nonCriticalExtension", {})["nonCriticalExtension"] = v920
    pdu = encode(LTE.PCCH_Message, {"message": ("c1", ("paging", message))})
    flags = {"etws": "etws-Indication" in message, "cmas": "cmas-Indication-r9" in v920}
    return {"ev": "lte-pcch", "hex": pdu, **flags}


def records(count: int, make: Any, *arguments: Any) -> Iterator[Record]:
    while count > 0:
        record = make(*arguments)
        if len(record["hex"]) <= 2 * MAX_PDU:
            count -= 1
            yield record


def corpus(scale: int) -> Iterator[Record]:
    kinds = ["etws-primary", "etws-secondary", "cmas"]
    lte = dict(zip(["sib10", "sib11", "sib12-v920"], kinds, strict=True))
    nr = dict(zip(["sib6", "sib7", "sib8"], kinds, strict=True))
    for number in range(2, 10):
        yield from records(15 * scale, system_information, "lte-bcch", f"sib{number}", lte)
    for number in [2, 3, 4, 5, 9]:
        yield from records(15 * scale, system_information, "nr-bcch", f"sib{number}", nr)
        yield from records(2 * scale, system_information, "nr-dedicated-si", f"sib{number}", nr)
    for make in [lte_sib1, nr_sib1, paging, shared_lte_sib1, private_nr_sib1]:
        yield from records(30 * scale, make)
    for make in [lte_sib1_on_5gc, satellite_lte_sib1]:
        yield from records(40 * scale, make)
    yield from records(30 * scale, without_warning, "lte-bcch", lte)
    yield from records(15 * scale, without_warning, "nr-bcch", nr)


if __name__ == "__main__":
    for line in corpus(scale=1):
        print(json.dumps(line, separators=(",", ":")))
