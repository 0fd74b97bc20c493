"""Small URDF files for tests."""

from pathlib import Path

LIMIT = '<limit lower="-2" upper="2"/>'


def joint(name, kind, parent, child, inside=""):
    return f'<joint name="{name}" type="{kind}"><parent link="{parent}"/><child link="{child}"/>{inside}</joint>\n'


def robot(body, links="abc", name="r.urdf", encoding="utf-8"):
    declared = "".join(f'<link name="{link}"/>' for link in links)
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(
        f'<?xml version="1.0"?>\n<robot name="r">{declared}\n{body}</robot>'.encode(encoding)
    )
    return name


def visual(link, geometry, inside=""):
    return f'<link name="{link}"><visual><geometry>{geometry}</geometry>{inside}</visual></link>\n'
