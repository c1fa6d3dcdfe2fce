"""Every processor's tile gives the same integers, and so the same parses."""

import os
import platform
import shutil
import subprocess
from pathlib import Path

import numba
import numpy as np
import pytest
from llvmlite import binding, ir

from depparse.base.compiled import kernel
from depparse.base.simd import BYTE, LONG
from depparse.models.biaffine.bilstm.kernels import cell, float_microkernel
from depparse.models.biaffine.bilstm.kernels.cell import step_cell
from depparse.models.biaffine.int8.matmul import PackedWeights, Quantized
from depparse.models.biaffine.int8.microkernel import (
    COLUMNS,
    MICROKERNELS,
    ROWS,
    ZERO_POINT,
    microkernel_matmul,
    scalar_microkernel,
    usable_microkernels,
)
from depparse.models.biaffine.int8.processor import Processor, target_processor
from depparse.models.biaffine.logits import argmax
from tests.samples import DEPPARSE, TRAIN


def problem(width):
    """Inputs, a panel and their sums. Some rows and columns are as large as they may be."""
    random = np.random.default_rng(width)
    inputs = random.integers(-127, 128, (ROWS, width))
    inputs[0], inputs[1] = 127, -127
    weights = random.integers(-64, 65, (COLUMNS, width))
    weights[0], weights[1], weights[2], weights[3] = 64, -64, 1, -1
    weights[2, ::2], weights[3, 1::2] = 127, -127
    panels = PackedWeights.of(weights.astype(np.int8))
    return (
        (inputs + ZERO_POINT).astype(np.uint8),
        panels.weights[0],
        panels.zeros[0],
        inputs @ weights.T,
    )


@pytest.mark.parametrize("name", usable_microkernels(target_processor()))
def test_each_tile_that_runs_here_equals_the_portable_one(name):
    def compiled(multiply):
        return numba.njit(
            lambda x, width, panel, zeros, out: multiply(x, width, panel, zeros, False, out)
        )

    both = [compiled(microkernel_matmul(each)) for each in (name, "portable")]
    for width in (4, 16, 52, 512):
        inputs, panel, zeros, expected = problem(width)
        for multiply in both:
            sums = np.empty((ROWS, COLUMNS), np.int32)
            multiply(inputs, width, panel, zeros, sums)
            assert (sums == expected).all()


@pytest.mark.parametrize("name", usable_microkernels(target_processor()))
def test_each_tile_multiplies_one_row_and_writes_no_other(name):
    multiply, (inputs, panel, zeros, expected) = microkernel_matmul(name, height=1), problem(52)
    sums = np.zeros((ROWS, COLUMNS), np.int32)
    numba.njit(lambda x, w, z, out: multiply(x, 52, w, z, False, out))(inputs, panel, zeros, sums)
    assert (sums[0] == expected[0]).all() and not sums[1:].any()


@pytest.mark.parametrize("height", [1, ROWS])
@pytest.mark.parametrize("name", usable_microkernels(target_processor()))
def test_small_weights_do_not_overflow_with_the_largest_inputs(name, height):
    floats = np.random.default_rng(0).standard_normal((COLUMNS, 48))
    floats[0], floats[1], floats[2] = 1, -1, np.resize([1, 0, 0, -1], 48)
    weights = Quantized.small(floats).values
    packed, multiply = PackedWeights.of(weights), microkernel_matmul(name, height)
    assert packed.is_small and not PackedWeights.of(Quantized.for_matmul(floats).values).is_small
    inputs, sums = np.where(weights[2 : 2 + ROWS] >= 0, 127, -127), np.empty((ROWS, COLUMNS), "i4")
    inputs[0] = 127
    compiled = numba.njit(lambda x, w, z, small, out: multiply(x, 48, w, z, small, out))
    compiled((inputs + ZERO_POINT).astype(np.uint8), packed.weights[0], packed.zeros[0], True, sums)
    assert (sums[:height] == (inputs @ weights.T)[:height]).all()


def test_the_scalar_tile_is_the_matrix_product():
    inputs, panel, zeros, expected = problem(16)
    scalar_microkernel(inputs, 16, panel, zeros, sums := np.empty((ROWS, COLUMNS), np.int32))
    assert (sums == expected).all()


@pytest.mark.parametrize("keep", [0, 1])
def test_the_vector_cell_agrees_with_the_scalar_one(keep):
    random = np.random.default_rng(0)
    input_sums, hidden_sums = random.integers(-300, 300, (2, COLUMNS), np.int32)
    factors = random.normal(0, [[0.02], [0.01], [1]], (3, COLUMNS)).astype(np.float32)
    start = random.normal(size=(2, cell.UNITS)).astype(np.float32)
    vector = numba.njit(lambda a, b, c, d, e, f, g, h: step_cell(a, b, c, d, e, f, g, h))
    results = []
    for step in (vector, cell.scalar_cell):
        (cells, state), hidden = start.copy(), np.empty(cell.UNITS, np.uint8)
        step(
            input_sums,
            np.float32(0.5),
            hidden_sums,
            factors,
            np.float32(keep),
            cells,
            hidden,
            state,
        )
        results.append(np.array([cells, state, hidden / cell.H_LEVELS]))
    np.testing.assert_allclose(*results, atol=0.01)


def test_the_float_tile_agrees_with_the_scalar_loop():
    random = np.random.default_rng(0)
    inputs, weights, out = (random.random(s, np.float32) for s in ((13, 5), (5, 32), (13, 32)))
    panels, expected = float_microkernel.float_panels(weights), out.copy()
    float_microkernel.scalar_add_matmul(inputs, panels, expected)
    np.testing.assert_allclose(expected, out + inputs @ weights, rtol=1e-5)
    float_microkernel.add_matmul(inputs, panels, out)
    np.testing.assert_allclose(out, expected, rtol=1e-5)


# Calls `tile`, and writes `sums` to standard output, with no C library.
ARM_START = f"""
.text
.global _start
_start: bl tile
    mov x0, 1; ldr x1, =sums; mov x2, {4 * ROWS * COLUMNS}; mov x8, 64; svc 0
    mov x0, 0; mov x8, 93; svc 0
"""


# The features are those that LLVM's Host.cpp reads from /proc/cpuinfo; on macOS it may give none.
LINUX, MACOS = "aarch64-unknown-linux-gnu", "arm64-apple-darwin23.0.0"
ARM_V8 = "+crc,+crypto,+fp-armv8,+neon"
GRAVITON_2 = Processor(LINUX, "neoverse-n1", f"{ARM_V8},+lse")
RASPBERRY_PI_4 = Processor(LINUX, "cortex-a72", "+crc,+fp-armv8,+neon")
ARM_TILES = {
    GRAVITON_2: "ARM dot product",
    Processor(LINUX, "neoverse-v1", f"{ARM_V8},+lse,+sve"): "ARM dot product",  # Graviton 3
    Processor(LINUX, "cortex-a76", f"{ARM_V8},+lse"): "ARM dot product",  # Raspberry Pi 5
    Processor(MACOS, "apple-m1", ""): "ARM dot product",
    RASPBERRY_PI_4: "portable",
    Processor(LINUX, "generic", f"{ARM_V8},+lse"): "portable",
}


@pytest.fixture
def arm_target():
    binding.initialize_all_targets()
    binding.initialize_all_asmprinters()
    try:
        binding.Target.from_triple(LINUX)
    except RuntimeError:
        pytest.skip("this llvmlite has no ARM target")


@pytest.mark.parametrize("processor", ARM_TILES, ids=lambda processor: processor.name)
def test_an_arm_processor_gets_its_best_tile_and_can_compile_it(processor, arm_target):
    name = usable_microkernels(processor)[0]
    assert name == ARM_TILES[processor]
    assert ("sdot" in arm_assembly(processor, *problem(52)[:3])) == (name != "portable")


@pytest.mark.parametrize(
    "features, tile",
    [
        ("+avx2,+avx512bw,+avx512vnni,+avxvnni", "AVX-512 VNNI"),
        ("+avx2,-avx512bw,-avx512vnni,+avxvnni", "AVX-VNNI"),
        ("+avx2,+avx512bw,-avx512vnni,-avxvnni", "AVX2"),
        ("-avx2,+sse2", "portable"),
    ],
)
def test_an_x86_processor_gets_its_best_tile(features, tile):
    assert usable_microkernels(Processor("x86_64-unknown-linux-gnu", "x86-64", features))[0] == tile


def test_info_names_the_tile(run):
    assert (
        f"tile:           {usable_microkernels(target_processor())[0]}\n"
        in run("info", "en").stdout
    )


def arm_assembly(processor, inputs, panel, zeros):
    module = ir.Module()
    function = ir.Function(module, ir.FunctionType(ir.VoidType(), []), "tile")
    builder = ir.IRBuilder(function.append_basic_block())

    def data(name, array):
        content = ir.Constant(ir.ArrayType(BYTE, array.nbytes), bytearray(array.tobytes()))
        variable = ir.GlobalVariable(module, content.type, name)
        variable.initializer = content
        return variable

    operands = data("inputs", inputs), LONG(inputs.shape[1]), data("panel", panel)
    sums = data("sums", np.ones((ROWS, COLUMNS), np.int32))
    MICROKERNELS[usable_microkernels(processor)[0]].write(
        builder, *operands, data("zeros", zeros), sums
    )
    builder.ret_void()
    target = binding.Target.from_triple(processor.triple)
    machine = target.create_target_machine(processor.name, processor.features, codemodel="small")
    return machine.emit_assembly(binding.parse_assembly(str(module)))


@pytest.mark.parametrize("processor", [GRAVITON_2, RASPBERRY_PI_4], ids=lambda each: each.name)
def test_arm_by_cross_compiling_and_emulation(processor, arm_target):
    *operands, expected = problem(52)
    assembly = arm_assembly(processor, *operands)
    if not (shutil.which("aarch64-linux-gnu-as") and shutil.which("qemu-aarch64")):
        pytest.skip("running it needs qemu-user and binutils-aarch64-linux-gnu")
    # LLVM 15 asks for loops to be aligned with zeros, where its own assembler would put no-ops.
    Path("tile.s").write_text(assembly.replace(", 0x0,", ",,") + ARM_START)
    subprocess.check_call(
        ["aarch64-linux-gnu-as", "-march=armv8.2-a+dotprod", "tile.s", "-otile.o"]
    )
    subprocess.check_call(["aarch64-linux-gnu-ld", "tile.o", "-otile"])
    output = subprocess.check_output(["qemu-aarch64", "-cpu", "max", "tile"])
    assert (np.frombuffer(output, np.int32).reshape(ROWS, COLUMNS) == expected).all()


@pytest.mark.skipif(platform.machine() != "x86_64", reason="names an x86 processor")
def test_the_oldest_processor_writes_the_same_bytes(run):
    oldest = os.environ | {"NUMBA_CPU_NAME": "x86-64", "NUMBA_CPU_FEATURES": "+sse2"}
    arguments = ["parse", "-m", "en", "--confidence", str(TRAIN)]
    assert (
        subprocess.check_output([*DEPPARSE, *arguments], env=oldest) == run(*arguments).stdout_bytes
    )


@pytest.mark.parametrize("columns", [slice(None), slice(3, 4), slice(17, 90)])
def test_the_best_columns_are_numpys_with_ties_and_padding(columns):
    logits = np.random.default_rng(0).integers(-40, 3, (500, 128)).astype(np.float32)[:, :100]
    logits[0], logits[1, ::2] = -np.inf, -np.inf
    best = kernel(lambda row: argmax(row))
    assert [best(row[columns]) for row in logits] == logits[:, columns].argmax(axis=1).tolist()
