"""Run every algorithm as portable code, then have LLVM compile each kernel that ran for aarch64. Nothing runs there.

The environment must name the CPU `generic` and an empty cache, since a cached kernel keeps no IR.
"""

import re
import tempfile

from llvmlite import binding
from numba.core.codegen import CPUCodeLibrary

import kclique

ARM = "aarch64-unknown-linux-gnu"


def run_every_algorithm():
    for name, algorithm in kclique.algorithms().items():
        for k, r in ((3, 2), (4, 2), (4, 3)):
            for task in algorithm.tasks if not algorithm.libraries else ():
                if algorithm.supports(task, k, r):
                    kclique.measure(kclique.generate("gnp_partite", n=12, k=k, r=r), k, task=task, algo=name)
    g = kclique.generate("gnp", n=80, p=0.6)
    kclique.max_clique(g), kclique.count_by_size(g), kclique.count(g, 5, algo="degeneracy"), kclique.count(g, 4)
    with tempfile.TemporaryDirectory() as folder:
        kclique.write(g, f"{folder}/edges.txt")
        kclique.read(f"{folder}/edges.txt")
    kclique.boolean_product([[1]], [[1]], algo="bitset")


def record_modules():
    """Each module's IR, before the host's code generator writes its own intrinsics into it."""
    modules, finalize = [], CPUCodeLibrary._finalize_final_module

    def recording(library):
        modules.append((library.name, str(library._final_module)))
        finalize(library)

    CPUCodeLibrary._finalize_final_module = recording
    return modules


def compile_for_arm(ir):
    """An intrinsic of x86 ends the process here."""
    machine = binding.Target.from_triple(ARM).create_target_machine(opt=1)
    # Numba's reference counts arrive already lowered for the host, so they become an outside call.
    ir = ir.replace("llvm.x86.atomic.", "outside.atomic.").replace(" immarg", "")
    module = binding.parse_assembly(re.sub(r'"target-(cpu|features)"="[^"]*"', "", ir))
    module.triple, module.data_layout = ARM, str(machine.target_data)
    return machine.emit_object(module)


if __name__ == "__main__":
    binding.initialize_all_targets()
    binding.initialize_all_asmprinters()
    modules = record_modules()
    run_every_algorithm()
    for name, ir in modules:
        if "kclique" in ir:
            print(name, int.from_bytes(compile_for_arm(ir)[18:20], "little"))  # ELF's number for the CPU
