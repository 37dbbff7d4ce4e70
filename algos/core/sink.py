"""A kernel's side of the driver: where it reports cliques and work, and learns that it should stop.

A sink is one int64 row for each thread. When its buffer of cliques is full, the kernel hands the batch over
through a function pointer and waits, so that no search ever has to be split or resumed for lack of room.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from kclique.algos.core.counters import IN_KERNELS
from kclique.simd.jit import routine, step
from kclique.simd.vectors import load, store, zeros
from kclique.simd.words import WORD, Pointer, at, drop_lowest, lowest_bit, popcount

STOP, LIMIT, FOUND, BUFFER, FILLED, CAPACITY, HAND_OVER, THREAD = range(8)
COUNTER_SLOTS = {name: slot for slot, name in enumerate(IN_KERNELS, THREAD + 1)}
LOOKUPS, TABLE_ENTRIES, PROBES, WORD_OPS, NODES = COUNTER_SLOTS.values()
SINK_SLOTS = 32  # enough to keep two threads' sinks off one cache line
SPARE_ROWS = 68  # a buffer's rows past its capacity: one word of cliques, and a vector's overrun


@intrinsic
def stopped(_context: Any, sink: Any) -> Any:
    """Whether to give up. The load is atomic, or LLVM would hoist it out of the loop."""

    def build(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        flag = builder.load_atomic(builder.gep(args[0], [WORD(STOP)]), "monotonic", 8)
        return builder.icmp_unsigned("!=", flag, WORD(0))

    return types.boolean(sink), build


@intrinsic
def _call(_context: Any, address: Any, argument: Any) -> Any:
    def build(_context: Any, builder: Any, _signature: Any, args: Any) -> None:
        builder.call(builder.inttoptr(args[0], ir.FunctionType(ir.VoidType(), [WORD]).as_pointer()), [args[1]])

    return types.none(types.int64, types.int64), build


@intrinsic
def _words_at(_context: Any, address: Any) -> Any:
    signature = types.CPointer(types.int64)(types.int64)
    return signature, lambda _context, builder, _signature, args: builder.inttoptr(args[0], WORD.as_pointer())


@step
def listing(sink: Pointer) -> bool:
    """Whether cliques are wanted, or only their number."""
    return sink[BUFFER] != 0


@step
def tally(sink: Pointer, cliques: int) -> bool:
    """Report a number of cliques. Returns whether to stop."""
    sink[FOUND] += cliques
    if sink[FOUND] >= sink[LIMIT]:
        sink[STOP] = 1
    return stopped(sink)


@step
def next_row(sink: Pointer, k: int) -> Pointer:
    """Where the next clique goes. Up to a word of them may follow before `written`."""
    return at(_words_at(sink[BUFFER]), sink[FILLED] * k)


@step
def written(sink: Pointer, cliques: int) -> bool:
    sink[FILLED] += cliques
    if sink[FILLED] >= sink[CAPACITY]:
        _call(sink[HAND_OVER], sink[THREAD])
    return tally(sink, cliques)


@routine
def emit(sink: Pointer, clique: Pointer, k: int) -> bool:
    """Write one clique, while listing. Returns whether to stop."""
    row = next_row(sink, k)
    for place in range(k):
        row[place] = clique[place]
    return written(sink, 1)


@routine
def emit_word(sink: Pointer, clique: Pointer, k: int, first: int, word: int) -> bool:
    """Write the cliques that end in `first` plus each set position of `word`. Returns whether to stop.

    `clique` holds their first k - 1 vertices, and has three words to spare.
    """
    row, cliques = next_row(sink, k), popcount(word)
    start = load(clique, 0, zeros(4))
    if k == 3:  # eight at a time, so that the loop's end is easier to guess; the surplus rows are overwritten
        pair = load(clique, 0, zeros(2))
        while word:
            for _ in range(8):
                store(row, 0, pair)
                row[2] = first + lowest_bit(word | (-1 << 63))
                row, word = at(row, 3), drop_lowest(word)
    while word:
        store(row, 0, start)
        place = 4
        while place < k - 1:
            store(row, place, load(clique, place, start))
            place += 4
        row[k - 1] = first + lowest_bit(word)
        row = at(row, k)
        word = drop_lowest(word)
    return written(sink, cliques)
