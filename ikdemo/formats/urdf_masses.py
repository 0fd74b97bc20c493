"""The mass of a URDF link, from its <inertial>. One that cannot be read never stops a robot from loading."""

from ..errors import IKDemoError
from ..kinematics.vec import ZERO, Vec
from .urdf_elements import fault, numbers, vector
from .xml_tree import Element


def read_mass(link: Element, faults: list[str]) -> tuple[float, Vec]:
    """The mass, and its centre in the link's frame. If they are bad it has none, and `faults` is told."""
    inertial = link.first("inertial")
    if inertial is None or (element := inertial.first("mass")) is None:
        return 0.0, ZERO
    try:
        (mass,) = numbers(element, "value", (0.0,))
        if mass < 0:
            raise fault(element, "it is negative.")
        return mass, vector(inertial.first("origin"), "xyz", ZERO) if mass else ZERO
    except IKDemoError as error:
        faults.append(f"{str(error).rstrip('.')}. This link is given no mass.")
        return 0.0, ZERO
