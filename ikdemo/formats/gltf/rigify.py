"""Joining up a Rigify skeleton. Its limbs follow its spine by constraints, which glTF does not keep."""

import re

_USUAL = {
    r"DEF-(?:thigh|pelvis)\.[LR]": "DEF-spine",
    r"DEF-(?:shoulder|breast)\.[LR]": "DEF-spine.003",
    r"DEF-upper_arm\.([LR])": r"DEF-shoulder.\1",
}


def joined(parents: dict[int, int], names: dict[int, str]) -> dict[int, int]:
    """`parents`, still parents first, with each deforming bone hung from the deforming bone that it follows."""
    named, changed = {name: node for node, name in names.items()}, dict(parents)

    def line(node: int, among: dict[int, int]) -> list[int]:
        found = [node]
        while among[found[-1]] >= 0:
            found.append(among[found[-1]])
        return found

    for node, name in names.items():
        if name.startswith("DEF-") and not names.get(parents[node], "").startswith("DEF-"):
            wanted = [re.sub("^ORG-", "DEF-", names[above]) for above in line(node, parents)]
            wanted += [match.expand(to) for bone, to in _USUAL.items() if (match := re.fullmatch(bone, name))]
            found = (named[each] for each in wanted if each.startswith("DEF-") and each in named)
            changed[node] = next((each for each in found if node not in line(each, changed)), parents[node])
    if changed == parents:
        return parents
    return {above: changed[above] for node in changed for above in line(node, changed)[::-1]}
