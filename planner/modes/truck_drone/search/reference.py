"""Hands a named tuple to compiled code as one pointer.

Numba passes a tuple by copying every word of it, some 200 for an instance, on each call. Passed
by reference its fields read the same, both in Python and in compiled code.

Numba's own `structref` does the same, but needs reference counts on every array that is read. With
it, an iteration on 100 customers took 33 µs against 14. So this file alone writes LLVM.
"""

import functools
import operator
import struct
import zlib
from collections.abc import Iterator
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.core.typing import templates

Fields = TypeVar("Fields", bound=tuple[Any, ...])

_known_types: dict[object, types.Type] = {}


def by_reference(fields: Fields) -> Fields:
    """The fields may be numbers, C-contiguous arrays, named tuples of those, and lists of such."""
    return fields if isinstance(fields, _Reference) else cast(Fields, _Reference(fields))


class _Reference:
    def __init__(self, fields: Any) -> None:
        vars(self).update(fields._asdict())  # This also keeps the arrays alive.
        for name, value in fields._asdict().items():
            if isinstance(value, list):
                setattr(self, name, [by_reference(item) for item in value])
        self._replace = fields._replace  # It gives a plain tuple.
        self._lists: list[Any] = []
        self._words = np.array(list(_words(fields, self._lists)), np.int64)
        self._address = self._words.ctypes.data
        self._numba_type_ = _type_of(fields)


def _type_of(value: Any) -> types.Type:
    if isinstance(value, tuple):
        names = cast(Any, value)._fields
        return _reference_to(tuple(zip(names, map(_type_of, value), strict=True)))
    if isinstance(value, list):
        return _list_of(_type_of(value[0]))
    is_array = isinstance(value, np.ndarray)
    key = (value.dtype, value.ndim, value.flags.writeable) if is_array else type(value)
    if key not in _known_types:  # `typeof` is slow.
        _known_types[key] = numba.typeof(value)
    return _known_types[key]


def _words(value: Any, lists: list[Any]) -> Iterator[int]:
    """Eight bytes to a number; an array is its address, then its shape; a list, its address."""
    if isinstance(value, tuple):
        for field in value:
            yield from _words(field, lists)
    elif isinstance(value, list):
        words = np.array([word for item in value for word in _words(item, lists)], np.int64)
        lists.append(words)
        yield words.ctypes.data
    elif isinstance(value, np.ndarray):
        if not value.flags.c_contiguous:
            raise ValueError("Only C-contiguous arrays can be passed by reference.")
        yield from (value.ctypes.data, *value.shape)
    else:
        yield (
            struct.unpack("q", struct.pack("d", value))[0]
            if isinstance(value, float)
            else int(value)
        )


class _ReferenceType(types.Type):
    def __init__(self, fields: Any) -> None:
        # The name becomes part of every compiled symbol, so it has to be short.
        super().__init__(f"reference{zlib.crc32(str(fields).encode())}")
        self.fields: dict[str, tuple[int, types.Type]] = {}
        self.words = 0
        for name, kind in fields:
            self.fields[name] = self.words, kind
            self.words += getattr(kind, "words", 1 + getattr(kind, "ndim", 0))


class _ListType(types.Type):
    def __init__(self, item: _ReferenceType) -> None:
        super().__init__(f"list of {item}")
        self.item = item


_reference_to, _list_of = functools.cache(_ReferenceType), functools.cache(_ListType)
_WORD = ir.IntType(64)


@extending.register_model(_ListType)
@extending.register_model(_ReferenceType)
class _Pointer(extending.models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _ReferenceType) -> None:
        super().__init__(manager, kind, _WORD.as_pointer())


@extending.unbox(_ReferenceType)
def _unbox(_: _ReferenceType, reference: Any, call: Any) -> extending.NativeValue:
    address = call.pyapi.object_getattr_string(reference, "_address")
    pointer = call.pyapi.long_as_voidptr(address)
    call.pyapi.decref(address)
    return extending.NativeValue(call.builder.bitcast(pointer, _WORD.as_pointer()))


@templates.infer_getattr
class _FieldTypes(templates.AttributeTemplate):
    key = _ReferenceType

    def resolve(self, kind: _ReferenceType, name: str) -> types.Type | None:
        return kind.fields[name][1] if name in kind.fields else None


@templates.infer_global(operator.getitem)
class _ItemType(templates.AbstractTemplate):
    def generic(self, arguments: Any, _: Any) -> Any:
        items = arguments[0]
        return items.item(items, types.int64) if isinstance(items, _ListType) else None


@extending.lower_builtin(operator.getitem, _ListType, types.Integer)
def _read_item(_: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    pointer, index = arguments
    return builder.gep(pointer, [builder.mul(index, _WORD(signature.return_type.words))])


@extending.lower_getattr_generic(_ReferenceType)
def _read_field(context: Any, builder: Any, kind: _ReferenceType, pointer: Any, name: str) -> Any:
    offset, field = kind.fields[name]

    def read(word: int, as_type: ir.Type) -> Any:
        address = builder.gep(pointer, [_WORD(offset + word)], inbounds=True)
        value = builder.load(builder.bitcast(address, as_type.as_pointer()))
        # The words never change, so the compiler may keep them across writes to the arrays.
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
        return value

    if isinstance(field, _ReferenceType):
        return builder.gep(pointer, [_WORD(offset)], inbounds=True)
    if isinstance(field, _ListType):
        return read(0, _WORD.as_pointer())
    if isinstance(field, types.Float):
        return context.cast(builder, read(0, ir.DoubleType()), types.float64, field)
    if not isinstance(field, types.Array):
        return context.cast(builder, read(0, _WORD), types.int64, field)
    item = context.get_data_type(field.dtype)
    shape = [read(1 + axis, _WORD) for axis in range(field.ndim)]
    strides = [_WORD(context.get_abi_sizeof(item))]
    for length in shape[:0:-1]:
        strides.insert(0, builder.mul(strides[0], length))
    array = context.make_array(field)(context, builder)
    context.populate_array(
        array,
        data=read(0, item.as_pointer()),
        shape=cgutils.pack_array(builder, shape),
        strides=cgutils.pack_array(builder, strides),
        itemsize=strides[-1],
        meminfo=None,
    )
    return array._getvalue()
