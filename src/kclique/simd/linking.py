"""Compiling a helper only as far as LLVM's IR, for kernels to link in. Its private names of Numba are in this file.

Numba optimises and assembles each function together with all that it calls, so a helper five calls deep is
compiled to machine code six times. Nothing ever runs the first five.
"""

from typing import Any

import numba
from numba.core import codegen, compiler


class _Linked(codegen.JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        """The kernel's own pass sees all of it."""

    def _finalize_final_module(self) -> None:
        self._finalized = True
        self._get_module_for_linking()  # keeps a copy, as it is now
        for function in self._final_module.functions:
            if not function.is_declaration:
                function.linkage = "available_externally"  # so no machine code is made
        super()._finalize_final_module()


class _Pipeline(compiler.Compiler):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.state.library = _Linked(self.state.targetctx.codegen(), "helper")


def linked(function: Any, **options: bool) -> Any:
    """Only kernels can call the result."""
    helper = numba.njit(
        function,
        pipeline_class=_Pipeline,
        error_model="numpy",
        no_cpython_wrapper=True,
        no_cfunc_wrapper=True,
        **options,
    )
    if not numba.config.DISABLE_JIT:
        # Numba would compile it again for each constant that it is called with. LLVM folds those in anyway.
        resolve = helper.get_call_template
        helper.get_call_template = lambda arguments, named: resolve(tuple(map(numba.types.unliteral, arguments)), named)
    return helper
