"""Writing UTF-8 from a kernel. Each function writes at a place, and returns the next."""

from depparse.base.arrays import Array
from depparse.base.compiled import inlined, integer
from depparse.base.strings import Spans

_ZERO = ord("0")


@inlined
def put(out: Array, at: int, strings: Spans, place: int) -> int:
    codes, starts, ends = strings
    for k in range(starts[place], ends[place]):
        code = integer(codes[k])
        if code < 0x80:
            out[at], at = code, at + 1
            continue
        more = 1 + (code >= 0x800) + (code >= 0x10000)
        out[at] = (0xFF80 >> more) | code >> 6 * more
        for byte in range(1, more + 1):
            out[at + byte] = 0x80 | code >> 6 * (more - byte) & 0x3F
        at += more + 1
    return at


@inlined
def put_byte(out: Array, at: int, byte: int) -> int:
    out[at] = byte
    return at + 1


@inlined
def put_number(out: Array, at: int, number: int) -> int:
    end, rest = at + 1, number // 10
    while rest:
        end, rest = end + 1, rest // 10
    for place in range(end - 1, at - 1, -1):
        out[place], number = _ZERO + number % 10, number // 10
    return end
