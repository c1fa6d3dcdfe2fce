"""Named tuples that one compiled function passes to another by address.

numba would pass each field of each array in them as an argument of its own. For a tuple of a dozen
tables, that is most of the code that it has to compile.
"""

from typing import Any
from zlib import crc32

from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, lower_getattr_generic, models, register_model


class Reference(types.Type):  # type: ignore[misc]
    """Its fields can be read by name. It must not outlive the call that it was made for."""

    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"&{target.instance_class.__module__}.{target}")

    @property
    def mangling_args(self) -> Any:
        return "Reference", (crc32(self.name.encode()),)


def as_argument(given: Any) -> Any:
    """The type in which a value of this type is passed."""
    return Reference(given) if isinstance(given, types.BaseNamedTuple) else given


def passed(builder: Any, given: Any, value: Any) -> Any:
    """The value to pass, for one of this type."""
    is_referred_to = isinstance(given, types.BaseNamedTuple)
    return cgutils.alloca_once_value(builder, value) if is_referred_to else value


@register_model(Reference)  # type: ignore[untyped-decorator]
def _model(manager: Any, reference: Reference) -> Any:
    address = manager[reference.target].get_value_type().as_pointer()
    return models.PrimitiveModel(manager, reference, address)


@infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return as_argument(reference.target[reference.target.fields.index(name)])


@lower_getattr_generic(Reference)  # type: ignore[untyped-decorator]
def _field(context: Any, builder: Any, reference: Reference, address: Any, name: str) -> Any:
    place = reference.target.fields.index(name)
    field = cgutils.gep_inbounds(builder, address, 0, place)
    return (
        field if isinstance(reference.target[place], types.BaseNamedTuple) else builder.load(field)
    )
