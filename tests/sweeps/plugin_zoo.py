"""Plug-ins for the tests of sweeps: sound ones, and one for each way to misbehave."""

import ctypes
import os
import sys
import time

import numba
import numpy as np

import kclique


def triangles(g):
    return int((g.matrix(0, 1).astype(int) @ g.matrix(1, 2) * g.matrix(0, 2)).sum())


def is_large(g):
    return len(g.parts[0]) >= 16


@kclique.algorithm("sound", task="count", k=3, degree=3)
def sound(g, k, *, scale=1):
    print("a plug-in's chatter")
    return triangles(g), {"probes": scale * g.num_edges}


@kclique.algorithm("sleepy", task="count", k=3)
def sleepy(g, k, *, seconds=0.02):
    time.sleep(seconds)
    return triangles(g)


@numba.njit
def spin(cell):
    while cell[0] >= 0:
        cell[0] = (cell[0] + 1) % 7


@kclique.algorithm("endless", task="count", k=3)
def endless(g, k):
    if is_large(g):
        spin(np.array([-1]))  # compile first
        if marker := os.environ.get("SPINNING"):
            with open(f"{marker}.part", "w") as file:
                file.write(str(time.time()))
            os.replace(f"{marker}.part", marker)
        spin(np.array([0]))
    return triangles(g)


@kclique.algorithm("segfault", task="count", k=3)
def segfault(g, k):
    return ctypes.string_at(0) if is_large(g) else triangles(g)


@kclique.algorithm("glutton", task="count", k=3)
def glutton(g, k):
    held = []
    while is_large(g) and len(held) < 500:  # 4 GB: without end for the limit under test, but safe if it fails
        held.append(np.ones(2**20))
    return triangles(g)


@kclique.algorithm("liar", task="count", k=3)
def liar(g, k):
    return triangles(g) + is_large(g)


@kclique.algorithm("quitter", task="count", k=3)
def quitter(g, k):
    return sys.exit(0) if is_large(g) else triangles(g)


@kclique.algorithm("moody", task="count", k=3)
def moody(g, k):
    if os.environ.get("MOOD") == "crash":
        raise OSError(f"no {os.getcwd()}/scratch")
    return triangles(g) + (os.environ.get("MOOD") == "lie")


@kclique.generator("complete")
def complete(n, k, r, rng):
    if n == 5:
        raise kclique.InputError("no graph of five")
    return kclique.generate("gnp_partite", n=n, k=k, r=r, p=1), n**k
