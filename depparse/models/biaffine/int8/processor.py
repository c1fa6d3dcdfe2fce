"""What the processor that kernels are compiled for can do."""

from functools import cache
from typing import NamedTuple

from llvmlite import binding
from numba.core.registry import cpu_target


class Processor(NamedTuple):
    """As LLVM describes it. numba files what it has compiled under the same three strings."""

    triple: str
    name: str
    features: str  # such as "+avx2,-avx512f"


# The dot product of two vectors of bytes, in portable instructions.
_DOT_PRODUCT = """
declare i32 @llvm.vector.reduce.add.v16i32(<16 x i32>)
define i32 @dot(<16 x i8> %a, <16 x i8> %b) {
  %wide_a = sext <16 x i8> %a to <16 x i32>
  %wide_b = sext <16 x i8> %b to <16 x i32>
  %products = mul <16 x i32> %wide_a, %wide_b
  %sum = call i32 @llvm.vector.reduce.add.v16i32(<16 x i32> %products)
  ret i32 %sum
}
"""


def target_processor() -> Processor:
    return Processor(*cpu_target.target_context.codegen().magic_tuple())


@cache
def features_of(processor: Processor) -> frozenset[str]:
    listed = frozenset(each[1:] for each in processor.features.split(",") if each.startswith("+"))
    is_arm = processor.triple.startswith(("aarch64", "arm64"))
    return listed | {"dotprod"} if is_arm and _has_sdot(processor) else listed


def _has_sdot(processor: Processor) -> bool:
    """LLVM does not list this feature on Linux or macOS, but it knows which processors have it.

    So we see whether it uses the instruction when it is free to. To ask the operating system would
    not do: LLVM aborts on an instruction that it does not believe the processor to have.
    """
    target = binding.Target.from_triple(processor.triple)
    machine = target.create_target_machine(processor.name, processor.features, codemodel="small")
    return "sdot" in machine.emit_assembly(binding.parse_assembly(_DOT_PRODUCT))
